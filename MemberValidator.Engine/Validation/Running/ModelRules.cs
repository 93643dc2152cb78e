using FluentValidation;
using FluentValidation.Internal;

namespace MemberValidator.Validation;

/// <summary>
/// One model's rules as FluentValidation validators: one for each run of synchronous rules, and one for each asynchronous rule,
/// so that a record which reaches none of those never pays for a task.
/// </summary>
internal sealed class ModelRules
{
    private static readonly EveryRule Selector = new();

    private readonly List<Stage> _stages = [];

    public ModelRules(List<Rule> rules)
    {
        Rules = rules;
        Listing = [.. rules.Select(rule => new RuleInfo(rule))];
        foreach (var rule in rules)
        {
            var awaited = rule.Check.RunAsync is null ? null : rule;
            if (awaited is not null || _stages is not [.., { Awaited: null }]) _stages.Add(new Stage(awaited));
            _stages[^1].Add(rule);
        }
    }

    public IReadOnlyList<Rule> Rules { get; }

    public IReadOnlyList<RuleInfo> Listing { get; }

    public ValueTask<ValidationErrors> RunAsync(RuleContext context)
    {
        var run = new ValidationContext<RuleContext>(context, null, Selector);
        var next = RunUntilAwait(run, 0);
        return next == _stages.Count ? new(context.Errors) : FinishAsync(run, next);
    }

    private int RunUntilAwait(ValidationContext<RuleContext> run, int next)
    {
        for (; next < _stages.Count; next++)
        {
            if (_stages[next].Awaited is not { } rule) _stages[next].Validate(run);
            else if (rule.AppliesTo(run.InstanceToValidate)) break;
        }

        return next;
    }

    // One at a time, since rules share a DbContext.
    private async ValueTask<ValidationErrors> FinishAsync(ValidationContext<RuleContext> run, int next)
    {
        for (; next < _stages.Count; next = RunUntilAwait(run, next + 1))
            await _stages[next].ValidateAsync(run, run.InstanceToValidate.CancellationToken).ConfigureAwait(false);
        return run.InstanceToValidate.Errors;
    }

    /// <summary>Rules report to <see cref="ValidationErrors"/>, which words a failure only when it is read.</summary>
    private sealed class Stage : AbstractValidator<RuleContext>
    {
        public Stage(Rule? awaited)
        {
            Awaited = awaited;

            // The defaults are global, and so the host's to change.
            ClassLevelCascadeMode = CascadeMode.Continue;
            RuleLevelCascadeMode = CascadeMode.Continue;
        }

        public Rule? Awaited { get; }

        public void Add(Rule rule)
        {
            var chain = RuleFor(context => context).Configure(fluent => fluent.PropertyName = rule.Name);
            if (Awaited is null) chain.Custom((context, _) => rule.Run(context));
            else chain.CustomAsync((context, _, _) => rule.RunAsync(context));
        }
    }

    private sealed class EveryRule : IValidatorSelector
    {
        public bool CanExecute(IValidationRule rule, string propertyPath, IValidationContext context) => true;
    }
}
