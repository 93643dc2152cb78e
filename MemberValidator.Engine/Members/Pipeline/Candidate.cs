using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Members;

/// <summary>A would-be member, with all that its rules need to know.</summary>
internal sealed class Candidate
{
    private static readonly Facts NoFacts = new();

    public Candidate(MemberBase member, Intake intake, AddressOptions options)
    {
        (Member, Intake) = (member, intake);
        Address = AddressParser.Parse(member.Email, options.AllowUnicodeLocalPart);
        Email = Address.Email ?? AddressParser.ParseStorable(member.Email).Email;
    }

    public MemberBase Member { get; }

    public Intake Intake { get; }

    public ParsedAddress Address { get; }

    /// <summary>What would be stored. A malformed address may have this too, for an override or a host's own format rule.</summary>
    public string? Email { get; }

    public Facts Facts { get; set; } = NoFacts;

    /// <summary>False for a stored member whose email and client stay as they are.</summary>
    public bool ChecksAddress { get; init; } = true;

    /// <summary>False for a stored member whose names stay as they are.</summary>
    public bool ChecksNames { get; init; } = true;

    /// <summary>An earlier member of the same batch or save has this address.</summary>
    public bool IsRepeat { get; set; }

    /// <summary>A fresh stored verdict, or what the verifier has just said; null if there is neither.</summary>
    public VerifierAnswer? Answer { get; set; }

    /// <summary>The stored member that this one was merged into, if any.</summary>
    public MemberBase? Adopted { get; set; }

    /// <summary>Null until the rules have run.</summary>
    public ValidationErrors? Errors { get; set; }

    public bool IsRefused => Errors is { IsEmpty: false };

    public ExistingMember? Existing => Email is null ? null : Facts.MemberWith(Email);

    public string? Suggestion => Answer?.Suggestion ?? (Address.IsValid ? TypoHints.Suggest(Address.Email) : null);

    /// <summary>Puts the member in its stored form, so that a host's rules see what will be saved.</summary>
    public void Normalise()
    {
        if (ChecksAddress)
            Member.Email = Email ?? Member.Email ?? "";
        if (ChecksNames)
            (Member.FirstName, Member.LastName) = (StorableText.Tidy(Member.FirstName), StorableText.Tidy(Member.LastName));
    }

    public void Learn(Facts facts, VerdictService verdicts)
    {
        Facts = facts;
        if (Answer is null && Email is not null && !IsVerifiedAfresh && facts.VerdictOn(Email) is { } stored && verdicts.IsFresh(stored))
            Answer = new VerifierAnswer(stored.Verdict, Suggestion: stored.Suggestion);
    }

    /// <summary>The owner of an address that was undeliverable is signing up, which suggests that it works again.</summary>
    public bool IsVerifiedAfresh => Intake is { IsFromOwner: true, Offline: false } && Existing?.Status == MemberStatus.Undeliverable;
}
