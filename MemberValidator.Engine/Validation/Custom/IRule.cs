namespace MemberValidator.Validation;

/// <summary>A reusable validator: of a record, for <c>ValidatesWith</c>, or of a property's value, for <c>With</c>.</summary>
public interface IRule<in TValue>
{
    void Validate(TValue value, RuleContext context);
}

/// <summary>An <see cref="IRule{TValue}"/> that awaits something.</summary>
public interface IAsyncRule<in TValue>
{
    Task ValidateAsync(TValue value, RuleContext context);
}
