using System.Collections.ObjectModel;

namespace MemberValidator.Validation;

/// <summary>What a rule does: one of the two is set.</summary>
internal sealed record RuleCheck(Action<RuleContext>? Run, Func<RuleContext, Task>? RunAsync)
{
    public static RuleCheck Of<T>(Action<T, RuleContext> check) => new(context => check((T)context.Record, context), null);

    public static RuleCheck Of<T>(Func<T, RuleContext, Task> check) => new(null, context => check((T)context.Record, context));
}

/// <summary>A named check with its options settled.</summary>
internal sealed record Rule(string Name, string Kind, string? Property, RuleCheck Check)
{
    public static IReadOnlyDictionary<string, object?> NoOptions => ReadOnlyDictionary<string, object?>.Empty;

    public string Name { get; init => (field, Names) = (value, NamesOf(value)); } = Name;

    /// <summary>What it answers to: "permitted.role" is also one of the family "permitted".</summary>
    public string[] Names { get; init; } = NamesOf(Name);

    public IReadOnlyDictionary<string, object?> Options { get; init; } = NoOptions;

    /// <summary>It runs when each inner list has a context that is in force.</summary>
    public string[][] On { get; init; } = [];

    public string[] NotOn { get; init; } = [];

    public Func<RuleContext, bool>[] Conditions { get; init; } = [];

    public bool IfNoErrorYet { get; init; }

    public bool AllowNull { get; init; }

    public bool AllowBlank { get; init; }

    /// <summary>Reads the property of a method rule. A chain's rules read their own.</summary>
    public Func<object, object?>? Read { get; init; }

    public Action<ValidationError>? Reword { get; init; }

    /// <summary>The key that <see cref="Reword"/> looks up, kept so that the start can check that it has a text.</summary>
    public string? MessageKey { get; init; }

    /// <summary>It comes from the model's class, and not from a rule set.</summary>
    public bool IsImplied { get; init; }

    public Func<ValidationError, Exception>? Strict { get; init; }

    public Rule InPlaceOf(Rule old) => this with { On = On.Length > 0 ? On : old.On, NotOn = [.. NotOn, .. old.NotOn] };

    public bool IsIn(IReadOnlySet<string> names)
    {
        foreach (var name in Names)
            if (names.Contains(name)) return true;
        return false;
    }

    public bool Allows<TValue>(TValue value) => (AllowNull && value is null) || (AllowBlank && AnyValue.IsBlank(value));

    public bool RunsOn(IReadOnlyList<string> contexts)
    {
        foreach (var anyOf in On)
            if (!Overlap(anyOf, contexts)) return false;
        return NotOn.Length == 0 || !Overlap(NotOn, contexts);
    }

    /// <summary>Whether the request asks for this rule and its conditions hold.</summary>
    public bool AppliesTo(RuleContext context)
    {
        if (!RunsOn(context.Contexts) || !context.Request.Selects(this)) return false;
        if (IfNoErrorYet && !context.Errors.IsEmpty && (Property is null || context.Errors.Includes(Property))) return false;
        foreach (var condition in Conditions)
            if (!condition(context)) return false;
        return Read is null || !(AllowNull || AllowBlank) || !Allows(Read(context.Record));
    }

    public void Run(RuleContext context)
    {
        context.Enter(this);
        Check.Run!(context);
        Finish(context);
    }

    public async Task RunAsync(RuleContext context)
    {
        context.Enter(this);
        await Check.RunAsync!(context).ConfigureAwait(false);
        Finish(context);
    }

    private static string[] NamesOf(string name) => name.LastIndexOf('.') is > 0 and var dot ? [name, .. NamesOf(name[..dot])] : [name];

    private static bool Overlap(string[] names, IReadOnlyList<string> contexts)
    {
        for (var index = 0; index < contexts.Count; index++)
        {
            var context = contexts[index];
            foreach (var name in names)
                if (name == context) return true;
        }

        return false;
    }

    // New errors are told by having no rule yet, not by position, since a rule may also delete earlier ones.
    private void Finish(RuleContext context)
    {
        for (var index = 0; index < context.Errors.Count; index++)
        {
            var error = context.Errors[index];
            if (error.Rule is not null) continue;
            error.Rule = Name;
            Reword?.Invoke(error);
            if (Strict is not null) throw Strict(error);
        }
    }
}
