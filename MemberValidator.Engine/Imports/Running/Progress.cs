using MemberValidator.Models;

namespace MemberValidator.Imports.Running;

/// <summary>A checkpoint. Rows get their outcomes in file order, so the counts also say where to resume.</summary>
internal sealed record Progress(int Total, int Added, int Refused, ImportReport Report)
{
    public int Done => Added + Refused;

    public static Progress Of(ImportBase import) => new(import.Total, import.Added, import.Refused, ImportReport.Of(import));

    public Progress After(int rows, IReadOnlyList<ImportRowBase> refused, int activeButMarked)
    {
        var reasons = Report.Reasons.ToDictionary();
        foreach (var row in refused)
            reasons[row.Code] = reasons.GetValueOrDefault(row.Code) + 1;
        var report = Report with { Reasons = reasons, ActiveButMarked = Report.ActiveButMarked + activeButMarked };
        return new(Total, Added + rows - refused.Count, Refused + refused.Count, report);
    }
}
