namespace MemberValidator.Validation;

/// <summary>Which rules to run, and what they may use. One request can serve any number of records.</summary>
public sealed record ValidationRequest
{
    internal static readonly ValidationRequest Default = new();

    /// <summary>"create", "update" or the host's own, several at once. Rules with no context always run.</summary>
    public IReadOnlyList<string> Contexts { get; init; } = [];

    /// <summary>Anything that the caller wants its rules to have.</summary>
    public object? State { get; init; }

    /// <summary>Runs only the rules with these names.</summary>
    public IReadOnlySet<string>? Only { get; init; }

    /// <summary>Leaves out the rules with these names.</summary>
    public IReadOnlySet<string>? Skip { get; init; }

    /// <summary>Runs only this property's rules.</summary>
    public string? Property { get; init; }

    /// <summary>The context that is saving the record, for rules that query.</summary>
    public DbContext? Database { get; init; }

    /// <summary>Set while one record is validated as another's associate.</summary>
    internal AssociateTrail? Trail { get; init; }

    /// <summary>Set while a save validates its records.</summary>
    internal PendingRecords? Pending { get; init; }

    internal bool Selects(Rule rule) =>
        (Only is null || rule.IsIn(Only))
        && (Skip is null || !rule.IsIn(Skip))
        && (Property is null || Property == rule.Property);
}
