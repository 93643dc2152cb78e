using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace MemberValidator.Validation;

/// <summary>Whether a value would be there twice once the context's pending changes were saved.</summary>
internal sealed class UniquenessCheck<T>(string property, string[] scopes, bool caseSensitive, Expression<Func<T, bool>>? conditions)
    where T : class
{
    private readonly Func<T, bool>? _counts = conditions?.Compile();

    public async Task<bool> IsTakenAsync(RuleContext context)
    {
        var database = context.Database ?? FindDatabase(context);
        var own = context.EntryOf(context.Record, database);
        var pending = context.Request.Pending ?? new PendingRecords(database);
        var table = own.Metadata.GetAllBaseTypesInclusive().First(type => type.ClrType.IsAssignableTo(typeof(T)));
        var key = table.FindPrimaryKey()?.Properties ?? [];
        var wanted = scopes.Prepend(property).SelectMany(name => ColumnsOf(own, name)).ToList();
        wanted[0] = wanted[0] with { IgnoreCase = !caseSensitive };

        // Of two in one save, the first keeps the value.
        var claims = pending.ClaimsOf(this, table, wanted, entry => _counts is null || PassesInMemory((T)entry.Entity));
        if (claims.IsClaimedBefore(own, wanted)) return true;

        // The record's own row is no clash, nor is one that it takes over, nor one that gives the value up in this save.
        var ownKey = own.State == EntityState.Added ? null : claims.KeyOf(own);
        object?[]? takenOver = context.Services.GetService<IModelConventions>()?.RowTakenOverBy(context) is { } id ? [id] : null;
        var stored = await MatchingRows.KeysOf(database, table, wanted, conditions, key).Take(claims.StoredCount + 3)
            .ToListAsync(context.CancellationToken).ConfigureAwait(false);
        return stored.Exists(row =>
            !PendingClaims.SameKey.Equals(row, ownKey) && !PendingClaims.SameKey.Equals(row, takenOver) && !claims.GivesUp(row, wanted));
    }

    private static DbContext FindDatabase(RuleContext context) =>
        (context.Services.GetService<IEnumerable<DbContextOptions>>() ?? [])
            .Select(options => context.Services.GetService(options.ContextType) as DbContext)
            .FirstOrDefault(database => database?.Model.FindRuntimeEntityType(context.Record.GetType()) is not null)
        ?? throw new InvalidOperationException(
            $"Uniqueness() found no DbContext that maps {context.Record.GetType().Name}. Register one, or set ValidationRequest.Database.");

    /// <summary>A reference stands for its foreign key, which a record that is not tracked may not have been given yet.</summary>
    private static IEnumerable<ColumnValue> ColumnsOf(EntityEntry entry, string name)
    {
        if (entry.Metadata.FindProperty(name) is { } column) return [new(column, entry.Property(column).CurrentValue)];
        if (entry.Metadata.FindNavigation(name) is not { IsOnDependent: true, ForeignKey: var foreignKey })
            throw new InvalidOperationException($"Uniqueness() needs {entry.Metadata.ShortName()}.{name} to be a column or a reference.");

        var principal =
            entry.State == EntityState.Detached && entry.Reference(name).CurrentValue is { } target ? entry.Context.Entry(target) : null;
        return foreignKey.Properties.Zip(foreignKey.PrincipalKey.Properties, (own, theirs) =>
            new ColumnValue(own, (principal?.Property(theirs) ?? entry.Property(own)).CurrentValue));
    }

    // A condition may use what only the database can work out: EF.Functions, or a reference that is not loaded. Then it counts.
    private bool PassesInMemory(T record)
    {
        try
        {
            return _counts!(record);
        }
        catch (Exception exception) when (exception is InvalidOperationException or NullReferenceException)
        {
            return true;
        }
    }
}
