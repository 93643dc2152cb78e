using System.Globalization;
using System.Text.Json;
using MemberValidator.Models;

namespace MemberValidator.Imports;

/// <summary>What a job needs to know of the request that started it. Stored as <see cref="ImportBase.Request"/>.</summary>
internal sealed record ImportRequest
{
    public ImportChoices Choices { get; init; } = new();

    /// <summary>The language that the refusals are worded in.</summary>
    public string Culture { get; init; } = "";

    public bool Permission { get; init; }

    public bool ByAdministrator { get; init; }

    /// <summary>A dry run of a draft keeps its upload for a while, so that it can be imported next.</summary>
    public bool KeepsUpload { get; init; }

    public static ImportRequest Of(ImportBase import) => JsonSerializer.Deserialize<ImportRequest>(import.Request)!;

    /// <summary>The instance that runs the import may know fewer cultures than the one that took the upload.</summary>
    public CultureInfo UiCulture() =>
        Array.Find(CultureInfo.GetCultures(CultureTypes.AllCultures), known => known.Name == Culture) ?? CultureInfo.InvariantCulture;

    public string ToJson() => JsonSerializer.Serialize(this);
}
