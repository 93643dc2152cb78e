using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>What a member needs just to be stored. It holds for an override too, and whatever rules a host removes.</summary>
internal static class StorageChecks
{
    public static void Check(Candidate candidate, ValidationErrors errors)
    {
        CheckClient(candidate, errors);
        if (candidate.Email is null)
            errors.AddAddressFault(nameof(MemberBase.Email), AddressParser.ParseStorable(candidate.Member.Email).Fault);
        else if (candidate.Intake.Mode == IntakeMode.Override && candidate.HasUnsubscribedRow)
            errors.Add(nameof(MemberBase.Email), "suppressed", messageKey: "reinstate_instead");
        else if (candidate.Intake.Mode == IntakeMode.Override && candidate.Clashes)
            errors.Add(nameof(MemberBase.Email), "taken");
        CheckFirstName(candidate, errors);
        CheckLastName(candidate, errors);
    }

    /// <summary>Any number casts to an enum. One that is stored already is left alone.</summary>
    public static void CheckChoices(Candidate candidate, ValidationErrors errors)
    {
        var (member, stored) = (candidate.Member, candidate.Stored);
        if (member.Status != stored?.Status && !Enum.IsDefined(member.Status))
            errors.Add(nameof(member.Status), "inclusion");
        if (member.Channel != stored?.Channel && !Enum.IsDefined(member.Channel))
            errors.Add(nameof(member.Channel), "inclusion");
    }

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
