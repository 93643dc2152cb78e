using System.Text.Json;
using MemberValidator.Models;

namespace MemberValidator.Imports;

/// <summary>What an import has found so far. Stored as <see cref="ImportBase.Report"/>, along with each checkpoint.</summary>
internal sealed record ImportReport
{
    public DetectedFile? File { get; init; }

    public Notice? Error { get; init; }

    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <summary>Refusals by their true code.</summary>
    public IReadOnlyDictionary<string, int> Reasons { get; init; } = new Dictionary<string, int>();

    /// <summary>Active members whom the file marks as not subscribed.</summary>
    public int ActiveButMarked { get; init; }

    public static ImportReport Of(ImportBase import) => JsonSerializer.Deserialize<ImportReport>(import.Report)!;

    public string ToJson() => JsonSerializer.Serialize(this);
}
