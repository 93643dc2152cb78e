namespace MemberValidator.Validation;

/// <summary>Runs the rules of any object, an entity or not. Scoped.</summary>
public interface IRecordValidator
{
    ValueTask<ValidationErrors> ValidateAsync(
        object record, ValidationRequest? request = null, CancellationToken cancellationToken = default);

    bool HasRules(Type model);

    /// <summary>A model's rules in the order that they run, inherited ones included: all, or one property's.</summary>
    IReadOnlyList<RuleInfo> RulesOf(Type model, string? property = null);

    /// <summary>An empty list, to add a record's errors to by hand.</summary>
    ValidationErrors NewErrors(object record);
}
