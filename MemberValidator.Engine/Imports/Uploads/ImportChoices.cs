namespace MemberValidator.Imports;

/// <summary>What the caller says about a file. Whatever is null is detected.</summary>
public sealed record ImportChoices
{
    /// <summary>In place of a column: there is no such column, whatever the headings suggest.</summary>
    public const string NoColumn = "none";

    /// <summary>A sheet's name, or its number from 1.</summary>
    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    /// <summary>One character, or comma, semicolon, tab, pipe, space or none.</summary>
    public string? Delimiter { get; init; }

    /// <summary>Like every column here: its heading, its number from 1, or its letter.</summary>
    public string? EmailColumn { get; init; }

    public string? FirstNameColumn { get; init; }

    public string? LastNameColumn { get; init; }

    public string? FullNameColumn { get; init; }

    /// <summary>The one column that says who is subscribed.</summary>
    public string? StatusColumn { get; init; }

    /// <summary>Every address in the file is an opt-out for this client. Active members among them are unsubscribed.</summary>
    public bool EveryoneLeft { get; init; }

    /// <summary>The answer to every question that the file raises. With null, the rows in question are held.</summary>
    public bool? UnclearIsSubscribed { get; init; }
}
