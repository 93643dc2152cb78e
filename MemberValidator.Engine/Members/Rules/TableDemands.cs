using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>What a member needs just to be stored. It holds for an override too, and whatever rules a host removes.</summary>
internal static class TableDemands
{
    public static void Check(Candidate candidate, ValidationErrors errors)
    {
        CheckClient(candidate, errors);
        if (candidate.Email is null)
            errors.AddAddressFault(nameof(MemberBase.Email), AddressParser.ParseStorable(candidate.Member.Email).Fault);
        else if (candidate.Intake.Overriding && Clashes(candidate))
            errors.Add(nameof(MemberBase.Email), "taken");
        CheckFirstName(candidate, errors);
        CheckLastName(candidate, errors);
    }

    public static bool Clashes(Candidate candidate) =>
        candidate.IsRepeat || (candidate.Existing is { } existing && !candidate.Intake.Adopts(existing.Status));

    public static void CheckClient(Candidate candidate, ValidationErrors errors)
    {
        if (candidate.Facts.Client is null)
            errors.Add(nameof(MemberBase.ClientId), "required");
    }

    public static void CheckFirstName(Candidate candidate, ValidationErrors errors) =>
        StorableText.Check(errors, nameof(MemberBase.FirstName), candidate.Member.FirstName, Lengths.PersonName);

    public static void CheckLastName(Candidate candidate, ValidationErrors errors) =>
        StorableText.Check(errors, nameof(MemberBase.LastName), candidate.Member.LastName, Lengths.PersonName);

    public static void AddAddressFault(this ValidationErrors errors, string property, AddressFault fault)
    {
        if (fault == AddressFault.Blank)
            errors.Add(property, "blank");
        else
            errors.Add(property, "invalid", messageKey: fault.MessageKey());
    }
}
