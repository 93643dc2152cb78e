using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>
/// Keeps traps and reservations out of the errors of a member that a host saves or validates itself, for an actor who may not learn of
/// them. The channels count the true codes first, and then do this for themselves.
/// </summary>
internal sealed class DisclosingValidator(IRecordValidator inner, IServiceProvider services) : ValidatorDecorator(inner)
{
    public override ValueTask<ValidationErrors> ValidateAsync(
        object record, ValidationRequest? request = null, CancellationToken cancellationToken = default) =>
        record is MemberBase && request?.State is not Candidate { Intake.Mode: not IntakeMode.PlainSave }
            ? ValidateAndMaskAsync(record, request, cancellationToken)
            : Inner.ValidateAsync(record, request, cancellationToken);

    private async ValueTask<ValidationErrors> ValidateAndMaskAsync(object member, ValidationRequest? request, CancellationToken token)
    {
        var errors = await Inner.ValidateAsync(member, request, token);
        return errors.IsEmpty
            ? errors
            : errors.ShownTo(Disclosure.AudienceOfHostCode(await services.GetRequiredService<ICurrentActor>().GetAsync()));
    }
}
