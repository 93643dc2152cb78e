namespace MemberValidator.Validation;

/// <summary>A validator that adds something around another's run.</summary>
internal abstract class ValidatorDecorator(IRecordValidator inner) : IRecordValidator
{
    protected IRecordValidator Inner => inner;

    public abstract ValueTask<ValidationErrors> ValidateAsync(
        object record, ValidationRequest? request = null, CancellationToken cancellationToken = default);

    public bool HasRules(Type model) => inner.HasRules(model);

    public IReadOnlyList<RuleInfo> RulesOf(Type model, string? property = null) => inner.RulesOf(model, property);

    public ValidationErrors NewErrors(object record) => inner.NewErrors(record);
}
