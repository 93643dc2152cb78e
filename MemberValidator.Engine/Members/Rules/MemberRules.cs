using MemberValidator.Addresses;
using MemberValidator.Models;
using MemberValidator.Validation;
using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Members;

/// <summary>The core rules, then the channels' own. An address gets one error: the first in this order.</summary>
[Singleton]
internal sealed class MemberRules(IOptions<VerifierOptions> verifier) : RuleSet<MemberBase>
{
    private delegate string? AddressCheck(Candidate candidate, string email);

    protected override void Define(RuleBook<MemberBase> rules)
    {
        rules.Validate(RuleNames.Client, member => member.ClientId, Check(StorageChecks.CheckClient)).If(ChecksAddress);

        AddEmailRule(rules, RuleNames.Presence, Check((candidate, errors) =>
        {
            if (candidate.Address.Fault == AddressFault.Blank)
                errors.AddAddressFault(nameof(MemberBase.Email), AddressFault.Blank);
        }));
        AddEmailRule(rules, RuleNames.Format, Check((candidate, errors) =>
        {
            if (!candidate.Address.IsValid)
                errors.AddAddressFault(nameof(MemberBase.Email), candidate.Address.Fault);
        }));
        ReferralRules.AddTo(rules);
        AddEmailRule(rules, RuleNames.Uniqueness, Uniqueness);
        AddEmailRule(rules, RuleNames.Role, (candidate, email) =>
            RoleNames.Contains(RoleNames.NameOf(email)) && candidate.Facts.AllowsRoleNameOf(email) != true ? "role" : null);
        AddEmailRule(rules, RuleNames.Disposable, (candidate, email) =>
            DisposableDomains.Contains(Domains.Of(email)) && candidate.Facts.AllowsDomainOf(email) != true ? "disposable" : null);
        AddEmailRule(rules, RuleNames.Blocked, (candidate, email) =>
            candidate.Facts.AllowsDomainOf(email) == false || candidate.Facts.AllowsRoleNameOf(email) == false ? "blocked" : null);
        AddEmailRule(rules, RuleNames.SpamTrap, (candidate, _) =>
            candidate.IsBarred(bar => bar.Kind == BarKind.SpamTrap) || candidate.Answer?.Verdict == Verdict.SpamTrap ? "spam_trap" : null);
        AddEmailRule(rules, RuleNames.Exclusive, (candidate, email) =>
            candidate.Facts.IsReservedElsewhere(email, candidate.OverriddenAt) ? "exclusive" : null);
        AddEmailRule(rules, RuleNames.Suppression, Suppression);
        AddEmailRule(rules, RuleNames.Verified, Verified);

        rules.Validate(RuleNames.Names, member => member.FirstName, Check(StorageChecks.CheckFirstName)).If(ChecksNames);
        rules.Validate(RuleNames.Names, member => member.LastName, Check(StorageChecks.CheckLastName)).If(ChecksNames);

        rules.Validate(RuleNames.Permission, Check((candidate, errors) =>
        {
            if (!candidate.Intake.Permission)
                errors.Add("Permission", "permission");
        })).On(MemberChannel.Client.Name(), MemberChannel.Import.Name());
        AddEmailRule(rules, RuleNames.Limit, (candidate, _) =>
                !candidate.KeepsItsPlace && candidate.Facts.ActiveMembers >= candidate.Facts.Client?.MemberLimit ? "limit" : null)
            .On(MemberChannel.Client.Name(), MemberChannel.Import.Name(), MemberChannel.Signup.Name(), MemberChannel.Referral.Name());
    }

    private static string? Uniqueness(Candidate candidate, string email)
    {
        var isUndeliverable =
            candidate.Clashes ? candidate.Existing?.Status == MemberStatus.Undeliverable : candidate.IsUndeliverableAsItStands;
        return candidate.Clashes || isUndeliverable ? Suppression(candidate, email) ?? (isUndeliverable ? "undeliverable" : "taken") : null;
    }

    private static string? Suppression(Candidate candidate, string email)
    {
        var isSuppressed = candidate.Intake.IsFromOwner
            ? candidate.IsBarred(bar => bar.IsSuppression && !bar.OwnerMayLift)
            : candidate.IsBarred(bar => bar.IsSuppression) || candidate.HasUnsubscribedRow;
        return isSuppressed ? "suppressed" : null;
    }

    private string? Verified(Candidate candidate, string email) => candidate.Answer?.Verdict switch
    {
        Verdict.Undeliverable => "undeliverable",
        _ when candidate.IsBarred(bar => bar.Kind == BarKind.BadVerdict) => "undeliverable",
        // An unknown verdict never refuses a signup: its confirmation mail tests the address, and the visitor could not be told why.
        Verdict.Unknown when verifier.Value.RefuseUnknown && candidate.Intake.Activates => "unverified",
        _ => null,
    };

    private static RuleOptions<MemberBase> AddEmailRule(RuleBook<MemberBase> rules, string name, AddressCheck check) =>
        AddEmailRule(rules, name, Check((candidate, errors) =>
        {
            if (candidate.Email is { } email && check(candidate, email) is { } code)
                errors.Add(nameof(MemberBase.Email), code);
        }));

    private static RuleOptions<MemberBase> AddEmailRule(RuleBook<MemberBase> rules, string name, Action<MemberBase, RuleContext> check) =>
        rules.Validate(name, member => member.Email, check).IfNoErrorYet()
            .If(RuleNames.Standing.Contains(name) ? ChecksStanding : ChecksAddress);

    private static Action<MemberBase, RuleContext> Check(Action<Candidate, ValidationErrors> check) =>
        (_, context) => check(FactLoadingValidator.CandidateIn(context), context.Errors);

    private static bool ChecksAddress(MemberBase member, RuleContext context) => FactLoadingValidator.CandidateIn(context).ChecksAddress;

    private static bool ChecksStanding(MemberBase member, RuleContext context) => FactLoadingValidator.CandidateIn(context).ChecksStanding;

    private static bool ChecksNames(MemberBase member, RuleContext context) => FactLoadingValidator.CandidateIn(context).ChecksNames;
}
