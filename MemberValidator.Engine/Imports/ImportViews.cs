using MemberValidator.Models;

namespace MemberValidator.Imports;

/// <summary>An import as its reader may see it, in their language.</summary>
/// <param name="Record">The counts, status and times.</param>
/// <param name="Error">Why it failed.</param>
/// <param name="Warnings">Where a guess was made, or something was left out.</param>
/// <param name="Reasons">Refusals by code, the commonest first.</param>
/// <param name="File">Null until the file has been read once.</param>
internal sealed record ImportView(
    ImportBase Record, string? Error, IReadOnlyList<string> Warnings, IReadOnlyList<(string Code, int Count)> Reasons, DetectedFile? File)
{
    public bool IsUnderWay => Record.Status is ImportStatus.Queued or ImportStatus.Running;

    /// <summary>A draft, or a dry run of one whose upload is still kept.</summary>
    public bool CanStart => Record.UploadKeptUntil is not null;
}

internal sealed record RefusedRow(int Row, string Email, string Code, string Message);

/// <summary>How a draft would be read. With an <paramref name="Error"/> the rest is empty, and other choices may mend it.</summary>
internal sealed record ImportPreview(
    ImportChoices Choices, string? Error, DetectedFile? File, int Total, IReadOnlyList<string> Warnings, IReadOnlyList<PreviewRow> Rows);

internal sealed record PreviewRow(int Row, IReadOnlyList<string> Cells, string Email, string? FirstName, string? LastName, bool IsOptedOut);
