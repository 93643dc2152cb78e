namespace MemberValidator.Validation;

/// <summary>The options of a method, a validator or a group.</summary>
public sealed class RuleOptions<T> : RuleOptionsBase<T, RuleOptions<T>>
{
    internal RuleOptions(RuleSettings settings)
        : base(settings)
    {
    }
}

/// <summary>The options that every kind of rule takes.</summary>
public abstract class RuleOptionsBase<T, TSelf>
    where TSelf : RuleOptionsBase<T, TSelf>
{
    private protected RuleOptionsBase(RuleSettings settings) => Settings = settings;

    private protected RuleSettings Settings { get; set; }

    /// <summary>The name to remove, replace or skip it by. "a.b" and "a.c" both answer to "a" as well.</summary>
    public TSelf Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Settings.Name = name;
        return (TSelf)this;
    }

    /// <summary>Runs only in one of these contexts: "create", "update" or one of your own.</summary>
    public TSelf On(params string[] contexts)
    {
        Settings.On.AddRange(contexts);
        return (TSelf)this;
    }

    /// <summary>Runs in none of these contexts.</summary>
    public TSelf ExceptOn(params string[] contexts) => Change(rule => rule with { NotOn = [.. rule.NotOn, .. contexts] });

    public TSelf If(Func<T, bool> condition) => When(context => condition((T)context.Record));

    public TSelf If(Func<T, RuleContext, bool> condition) => When(context => condition((T)context.Record, context));

    public TSelf Unless(Func<T, bool> condition) => When(context => !condition((T)context.Record));

    public TSelf Unless(Func<T, RuleContext, bool> condition) => When(context => !condition((T)context.Record, context));

    /// <summary>Runs only while its property has no error; a rule with no property, while the record has none.</summary>
    public TSelf IfNoErrorYet() => Change(rule => rule with { IfNoErrorYet = true });

    public TSelf AllowNull() => Change(rule => rule with { AllowNull = true });

    /// <summary>Passes null, white space, false and empty lists.</summary>
    public TSelf AllowBlank() => Change(rule => rule with { AllowBlank = true });

    /// <summary>Text that may hold <c>%{value}</c>, <c>%{attribute}</c>, <c>%{model}</c> and <c>%{count}</c>.</summary>
    public TSelf WithMessage(string message) => Reword(error => error.Reword(message, null, null));

    /// <summary>Text for just one of a rule's codes, such as <c>too_long</c>.</summary>
    public TSelf WithMessageFor(string code, string message) => Reword(error =>
    {
        if (error.Code == code) error.Reword(message, null, null);
    });

    /// <summary>A function that words the error when it is read. What it returns is shown as it is.</summary>
    public TSelf WithMessage(Func<T, ValidationError, string> message) =>
        Reword(error => error.Reword(null, null, read => message((T)read.Record, read)));

    /// <summary>Looks the text up under this key, in place of the code.</summary>
    public TSelf WithMessageKey(string key) =>
        Reword(error => error.Reword(null, key, null)).Change(rule => rule with { MessageKey = key });

    /// <summary>Reports another code. The message stays, unless the new code has a text.</summary>
    public TSelf WithCode(string code) => Reword(error => error.Recode(code));

    /// <summary>Throws <see cref="StrictValidationException"/> in place of adding an error.</summary>
    public TSelf Strict() => Strict(error => new StrictValidationException(error));

    /// <summary>Throws the host's exception in place of adding an error.</summary>
    public TSelf Strict(Func<ValidationError, Exception> exception) => Change(rule => rule with { Strict = exception });

    /// <summary>Throws the host's exception, made from the full message.</summary>
    public TSelf Strict<TException>()
        where TException : Exception
    {
        var constructor = typeof(TException).GetConstructor([typeof(string)]) ?? throw new InvalidOperationException(
            $"{typeof(TException).Name} has no public constructor that takes a message. Call Strict(error => new ...) instead.");
        return Strict(error => (Exception)constructor.Invoke([error.FullMessage]));
    }

    private TSelf When(Func<RuleContext, bool> condition) => Change(rule => rule with { Conditions = [.. rule.Conditions, condition] });

    private TSelf Reword(Action<ValidationError> reword) => Change(rule => rule with { Reword = rule.Reword + reword });

    private TSelf Change(Func<Rule, Rule> change)
    {
        Settings.Changes.Add(change);
        return (TSelf)this;
    }
}
