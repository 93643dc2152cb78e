namespace MemberValidator.Validation;

[Scoped]
internal sealed class RecordValidator(RuleCatalog catalog, ErrorText text, IServiceProvider services) : IRecordValidator
{
    public IServiceProvider Services => services;

    /// <summary>This validator with whatever the app has wrapped it in, unless it is a tester's, with rules of its own.</summary>
    public IRecordValidator Decorated =>
        services.GetService<RuleCatalog>() == catalog ? services.GetRequiredService<IRecordValidator>() : this;

    public ValueTask<ValidationErrors> ValidateAsync(
        object record, ValidationRequest? request = null, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var context = new RuleContext(NewErrors(record), request ?? ValidationRequest.Default, this, cancellationToken);
        return catalog.For(record.GetType()).RunAsync(context);
    }

    public bool HasRules(Type model) => catalog.For(model).Listing.Count > 0;

    public IReadOnlyList<RuleInfo> RulesOf(Type model, string? property = null) =>
        property is null ? catalog.For(model).Listing : [.. catalog.For(model).Listing.Where(rule => rule.Property == property)];

    public ValidationErrors NewErrors(object record)
    {
        ArgumentNullException.ThrowIfNull(record);
        return new(text, record);
    }
}
