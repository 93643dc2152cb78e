using MemberValidator.Storage;
using MemberValidator.Validation;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Ways to save beside <c>SaveChanges</c>, which throws <see cref="RecordInvalidException"/> for an invalid record.</summary>
public static class MemberValidatorSaveExtensions
{
    /// <summary>Saves, or returns the errors of the first invalid record and saves nothing. Null means that it saved.</summary>
    public static async Task<ValidationErrors?> TrySaveChangesAsync(this DbContext db, CancellationToken cancellationToken = default)
    {
        try
        {
            await db.SaveChangesAsync(cancellationToken);
            return null;
        }
        catch (RecordInvalidException refused)
        {
            return refused.Errors;
        }
    }

    /// <summary>Saves the records as they are, with no normalising and no rules. The other callbacks still run.</summary>
    public static async Task<int> SaveChangesWithoutValidationAsync(this DbContext db, CancellationToken cancellationToken = default)
    {
        var state = SaveState.Of(db);
        var skipped = state.SkipsValidation;
        state.SkipsValidation = true;
        try
        {
            return await db.SaveChangesAsync(cancellationToken);
        }
        finally
        {
            state.SkipsValidation = skipped;
        }
    }

    /// <summary>Runs the callback once, after the next save of the record has been committed.</summary>
    public static void AfterCommit(this DbContext db, object record, Func<Task> callback) =>
        SaveState.Of(db).Outcomes.AddOneOff(record, Lifecycle.Commit, callback);

    /// <summary>Runs the callback once, if the next save of the record is rolled back.</summary>
    public static void AfterRollback(this DbContext db, object record, Func<Task> callback) =>
        SaveState.Of(db).Outcomes.AddOneOff(record, Lifecycle.Rollback, callback);

    /// <summary>Saves, and does not run the rules again on records that the engine has just validated.</summary>
    internal static async Task SaveValidatedAsync(this DbContext db, IEnumerable<object> validated, CancellationToken cancellationToken)
    {
        var state = SaveState.Of(db);
        var marked = validated.Where(state.Validated.Add).ToList();
        try
        {
            await db.SaveChangesAsync(cancellationToken);
        }
        finally
        {
            state.Validated.ExceptWith(marked);
        }
    }
}
