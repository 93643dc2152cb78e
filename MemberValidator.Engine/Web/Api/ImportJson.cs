using System.Text.Json.Serialization;
using MemberValidator.Imports;
using MemberValidator.Models;

namespace MemberValidator.Web;

internal sealed record ImportJson(
    long Id, long ClientId, string FileName, [property: JsonConverter(typeof(SnakeCase<ImportStatus>))] ImportStatus Status, bool DryRun,
    int Total, int Added, int Refused, string? Error, IReadOnlyList<string> Warnings, IReadOnlyDictionary<string, int> Reasons,
    DetectedFile? File, DateTime CreatedAt, DateTime? StartedAt, DateTime? FinishedAt)
{
    public static ImportJson Of(ImportView view)
    {
        var import = view.Record;
        return new(
            import.Id, import.ClientId, import.FileName, import.Status, import.DryRun, import.Total, import.Added, import.Refused,
            view.Error, view.Warnings, view.Reasons.ToDictionary(), view.File, import.CreatedAt, import.StartedAt, import.FinishedAt);
    }
}
