namespace MemberValidator.Validation;

/// <summary>Runs one model's rules in order. A record that reaches no asynchronous rule never pays for a task.</summary>
internal sealed class ModelRules(List<Rule> rules)
{
    public IReadOnlyList<Rule> Rules => rules;

    public IReadOnlyList<RuleInfo> Listing { get; } = [.. rules.Select(rule => new RuleInfo(rule))];

    public ValueTask<ValidationErrors> RunAsync(RuleContext context)
    {
        var next = RunUntilAwait(context, 0);
        return next == rules.Count ? new(context.Errors) : FinishAsync(context, next);
    }

    /// <summary>Returns the place of the first asynchronous rule that applies, or the number of rules if none does.</summary>
    private int RunUntilAwait(RuleContext context, int next)
    {
        for (; next < rules.Count; next++)
        {
            var rule = rules[next];
            if (!rule.AppliesTo(context)) continue;
            if (rule.Check.RunAsync is not null) break;
            rule.Run(context);
        }

        return next;
    }

    // One at a time, since rules share a DbContext.
    private async ValueTask<ValidationErrors> FinishAsync(RuleContext context, int next)
    {
        for (; next < rules.Count; next = RunUntilAwait(context, next + 1))
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            await rules[next].RunAsync(context).ConfigureAwait(false);
        }

        return context.Errors;
    }
}
