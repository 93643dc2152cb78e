using System.Globalization;

namespace MemberValidator.Imports.Consent;

/// <summary>What a file says about mailing someone. Where it says several things, the highest counts.</summary>
internal enum ConsentReading : byte
{
    Subscribed,

    /// <summary>Something may bear on permission, and only the client can say what it means.</summary>
    Unclear,

    /// <summary>Never agreed, or never confirmed. Unlike those after it, it leaves no suppression.</summary>
    NotSubscribed,
    Bounced,
    Unsubscribed,
    Complained,
}

/// <summary>The reading of one row.</summary>
/// <param name="Reading">The highest of all that the file says about the row's address.</param>
/// <param name="Questions">For an unclear row, the ids of the questions that hold it, with spaces between.</param>
internal readonly record struct RowConsent(ConsentReading Reading, string? Questions = null)
{
    public bool IsOptOut => Reading >= ConsentReading.Bounced;

    public IEnumerable<int> QuestionIds => Questions?.Split(' ').Select(id => int.Parse(id, CultureInfo.InvariantCulture)) ?? [];

    public static RowConsent HeldFor(IEnumerable<int> questions) => new(ConsentReading.Unclear, string.Join(' ', questions));

    public RowConsent And(RowConsent other) => Reading != other.Reading ? (Reading > other.Reading ? this : other)
        : Questions == other.Questions ? this
        : HeldFor(QuestionIds.Union(other.QuestionIds));

    /// <summary>
    /// Applies the client's answers. One no makes the row not subscribed; it is subscribed only once all its questions have a yes.
    /// </summary>
    public RowConsent Given(Func<int, bool?> answerTo)
    {
        if (Questions is null)
            return this;
        var open = QuestionIds.Where(id => answerTo(id) != true).ToList();
        return open.Count == 0 ? default : open.Exists(id => answerTo(id) == false) ? new(ConsentReading.NotSubscribed) : HeldFor(open);
    }
}
