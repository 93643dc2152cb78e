using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

/// <summary>The referral channel's own rules. They run when a member invites, and not again when the friend confirms.</summary>
internal static class ReferralRules
{
    public const string Self = "self";
    private const string ReferrerId = nameof(ReferralBase.ReferrerId);
    private const string ReferrerName = "ReferrerName";

    public static void AddTo(RuleBook<MemberBase> rules)
    {
        Add(rules, "referrer", (_, referrer, errors) =>
        {
            if (!referrer.IsActive)
                errors.Add(ReferrerId, "referrer");
        });
        Add(rules, Self, (_, referrer, errors) =>
        {
            if (referrer.IsTheFriend && !errors.Includes(nameof(MemberBase.Email)))
                errors.Add(nameof(MemberBase.Email), Self);
        });
        Add(rules, "referral_limit", (_, referrer, errors) =>
        {
            if (referrer.IsOverLimit)
                errors.Add(ReferrerId, "limit", messageKey: "referral_limit");
        });
        Add(rules, "referral_names", (friend, referrer, errors) =>
        {
            StorableText.Check(errors, ReferrerName, referrer.Name, (2 * Lengths.PersonName) + 1);
            RefuseLink(errors, ReferrerName, referrer.Name);
            RefuseLink(errors, nameof(friend.FirstName), friend.FirstName);
            RefuseLink(errors, nameof(friend.LastName), friend.LastName);
        });
    }

    // Longer text is refused for its length, unread.
    private static void RefuseLink(ValidationErrors errors, string property, string? name)
    {
        if (!errors.Includes(property) && name?.Length <= Lengths.Sentence && LinkLike.IsIn(name))
            errors.Add(property, "invalid", messageKey: "name_has_link");
    }

    private static void Add(RuleBook<MemberBase> rules, string name, Action<MemberBase, ReferrerFacts, ValidationErrors> check) =>
        rules.Validate(name, (friend, context) =>
        {
            if (FactLoadingValidator.CandidateIn(context).Intake.Referrer is { } referrer)
                check(friend, referrer, context.Errors);
        }).On(MemberChannel.Referral.Name());
}
