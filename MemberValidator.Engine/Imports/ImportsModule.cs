using MemberValidator.Validation;

namespace MemberValidator.Imports;

internal sealed class ImportsModule : IEngineModule
{
    public void Register(IServiceCollection services)
    {
        services.AddMessages<ImportMessages>();
        services.AddSettings<ImportOptions>("Imports")
            .Validate(
                options => options is { MaxFileBytes: > 0, MaxRows: > 0, MaxColumns: > 0, MaxCellLength: > 0, MaxRowBytes: > 0 }
                    and { MaxUnzippedBytes: > 0, MaxSharedStringBytes: > 0, MaxHtmlBytes: > 0 },
                "Every limit under MemberValidator:Imports must be above zero.")
            .Validate(options => options.BatchSize is >= 1 and <= 50_000, "MemberValidator:Imports:BatchSize must be from 1 to 50000.")
            .Validate(
                options => options.Lease >= TimeSpan.FromSeconds(1) && options.Lease <= TimeSpan.FromHours(1),
                "MemberValidator:Imports:Lease must be from one second to one hour.")
            .Validate(
                options => options.DraftLifetime >= TimeSpan.FromMinutes(1) && options.DraftLifetime <= TimeSpan.FromDays(30),
                "MemberValidator:Imports:DraftLifetime must be from one minute to 30 days.");
        services.AddSettings<RetentionOptions>("Retention")
            .Validate(
                options => new[] { options.RefusedRows, options.DryRunRows, options.Verifications }
                    .All(time => time is null || (time >= TimeSpan.FromHours(1) && time <= TimeSpan.FromDays(36_500))),
                "Every time under MemberValidator:Retention must be from one hour to 100 years, such as 30.00:00:00 for 30 days.");
    }
}
