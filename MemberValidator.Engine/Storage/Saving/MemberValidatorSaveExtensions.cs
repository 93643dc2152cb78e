using MemberValidator.Storage;
using MemberValidator.Validation;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Ways to save beside <c>SaveChanges</c>, which throws <see cref="RecordInvalidException"/> for an invalid record.</summary>
public static class MemberValidatorSaveExtensions
{
    /// <summary>Saves, or returns the errors of the first invalid record and saves nothing. Null means that it saved.</summary>
    public static Task<ValidationErrors?> TrySaveChangesAsync(this DbContext db, CancellationToken cancellationToken = default) =>
        RefusalOfAsync(() => db.SaveChangesAsync(cancellationToken));

    public static Task<ValidationErrors?> TrySaveChangesAsync(
        this DbContext db, ValidationRequest request, CancellationToken cancellationToken = default) =>
        RefusalOfAsync(() => db.SaveChangesAsync(request, cancellationToken));

    public static ValidationErrors? TrySaveChanges(this DbContext db) =>
        Blocking.Wait(() => RefusalOfAsync(() => Task.FromResult(db.SaveChanges())));

    /// <summary>Saves with the request's choice of rules, and in its contexts as well as "create" or "update".</summary>
    public static Task<int> SaveChangesAsync(this DbContext db, ValidationRequest request, CancellationToken cancellationToken = default) =>
        SaveState.Of(db).WithAsync(new(request), () => db.SaveChangesAsync(cancellationToken));

    /// <summary>Saves the records as they are, with no normalising and no rules. The other callbacks still run.</summary>
    public static Task<int> SaveChangesWithoutValidationAsync(this DbContext db, CancellationToken cancellationToken = default) =>
        SaveState.Of(db).WithAsync(new(SkipsValidation: true), () => db.SaveChangesAsync(cancellationToken));

    public static int SaveChangesWithoutValidation(this DbContext db) =>
        Blocking.Wait(() => SaveState.Of(db).WithAsync(new(SkipsValidation: true), () => Task.FromResult(db.SaveChanges())));

    /// <summary>Runs once, when the record's next save is committed, or the open transaction if it has been saved in that.</summary>
    public static void AfterCommit(this DbContext db, object record, Func<Task> callback) =>
        SaveState.Of(db).Outcomes.AddOneOff(new(record, Lifecycle.Commit, callback));

    public static void AfterCommit(this DbContext db, object record, Action callback) => db.AfterCommit(record, AsTask(callback));

    /// <summary>Runs once, if that save or transaction is rolled back.</summary>
    public static void AfterRollback(this DbContext db, object record, Func<Task> callback) =>
        SaveState.Of(db).Outcomes.AddOneOff(new(record, Lifecycle.Rollback, callback));

    public static void AfterRollback(this DbContext db, object record, Action callback) => db.AfterRollback(record, AsTask(callback));

    /// <summary>Saves, and does not run the rules again on records that the engine has just validated.</summary>
    internal static async Task<int> SaveValidatedAsync(
        this DbContext db, IEnumerable<object> validated, CancellationToken cancellationToken)
    {
        var state = SaveState.Of(db);
        var marked = validated.Where(state.Validated.Add).ToList();
        try
        {
            return await db.SaveChangesAsync(cancellationToken);
        }
        finally
        {
            state.Validated.ExceptWith(marked);
        }
    }

    private static async Task<ValidationErrors?> RefusalOfAsync(Func<Task> save)
    {
        try
        {
            await save();
            return null;
        }
        catch (RecordInvalidException refused)
        {
            return refused.Errors;
        }
    }

    private static Func<Task> AsTask(Action callback) => () =>
    {
        callback();
        return Task.CompletedTask;
    };
}
