namespace MemberValidator.Imports.Reading;

/// <summary>The file cannot be imported safely. The notice names the cause, for the person who uploaded it.</summary>
internal sealed class UnreadableFileException(Notice notice) : Exception(notice.ToString())
{
    public UnreadableFileException(string key, params object[] values) : this(Notice.Of(key, values))
    {
    }

    public Notice Notice => notice;

    /// <summary>For a file whose encoding is in doubt: the likely ones.</summary>
    public IReadOnlyList<LikelyEncoding> Encodings { get; init; } = [];
}
