using System.Collections;

namespace MemberValidator.Validation;

/// <summary>The records that one validation has reached. Those still being validated have no errors yet, which ends a cycle.</summary>
internal sealed record AssociateTrail(Dictionary<object, ValidationErrors?> Seen, int Depth);

internal static class AssociatedCheck
{
    public const int MostLevels = 100;

    public static async Task RunAsync(object? value, bool importErrors, RuleContext context)
    {
        var trail = context.Request.Trail ?? new(new(ReferenceEqualityComparer.Instance) { [context.Record] = null }, 0);
        var isValid = true;
        foreach (var (path, associate) in Associates(value, context.Property))
        {
            if (associate is null || await ErrorsOfAsync(associate, trail, context).ConfigureAwait(false) is not { } errors) continue;
            isValid &= errors.IsEmpty;
            if (!importErrors) continue;
            foreach (var error in errors) context.Errors.Import(error, error.Property is null ? path : $"{path}.{error.Property}");
        }

        if (!isValid && !importErrors) context.Fail("invalid");
    }

    private static (string? Path, object? Associate)[] Associates(object? value, string? property) => value switch
    {
        IDictionary map => [.. map.Keys.Cast<object>().Select(key => ($"{property}[{key}]", map[key]))],
        IEnumerable items and not string => [.. items.Cast<object?>().Select((item, index) => ($"{property}[{index}]", item))],
        _ => [(property, value)],
    };

    private static async Task<ValidationErrors?> ErrorsOfAsync(object associate, AssociateTrail trail, RuleContext context)
    {
        if (!trail.Seen.TryAdd(associate, null)) return trail.Seen[associate];
        if (trail.Depth == MostLevels)
            throw new InvalidOperationException($"Associated() goes {MostLevels} levels deep at most, and {context.Property} has more.");

        var state = context.Database?.Model.FindRuntimeEntityType(associate.GetType()) is null
            ? (EntityState?)null
            : context.EntryOf(associate, context.Database).State;
        if (state == EntityState.Deleted) return null;

        // A new record may belong to a stored one, and the other way round.
        var own = state is EntityState.Added or EntityState.Detached ? "create" : "update";
        var request = new ValidationRequest
        {
            Contexts = [.. context.Contexts.Select(name => state is not null && name is ("create" or "update") ? own : name)],
            State = context.State,
            Database = context.Database,
            Pending = context.Request.Pending,
            Trail = trail with { Depth = trail.Depth + 1 },
        };
        var validator = context.Validator.Decorated;
        return trail.Seen[associate] = await validator.ValidateAsync(associate, request, context.CancellationToken).ConfigureAwait(false);
    }
}
