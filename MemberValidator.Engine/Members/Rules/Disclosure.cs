using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

internal enum Audience
{
    Public,
    Client,
    Administrator,
}

/// <summary>What each audience may be told. <see cref="Access"/> decides who belongs to which.</summary>
internal static class Disclosure
{
    public const string NotPermitted = "not_permitted";

    public static Audience AudienceOf(Actor actor) =>
        actor.SeesEverything() ? Audience.Administrator : actor.IsVisitor() ? Audience.Public : Audience.Client;

    /// <summary>
    /// The audience of an add or a save that the host's own code asks for. It is never the public, since a refusal must give some reason.
    /// A host that has not set up administrators or clients is shown every code.
    /// </summary>
    public static Audience AudienceOfHostCode(Actor actor) => actor.IsKnownToBeNoAdministrator() ? Audience.Client : Audience.Administrator;

    /// <summary>The code that a client is shown for a refusal.</summary>
    public static string ForClient(string code) => code is "spam_trap" or "exclusive" ? NotPermitted : code;

    /// <summary>Whether the code is a fact about the address itself.</summary>
    public static bool IsPublic(string code) => code is "blank" or "invalid" or "role" or "disposable" or "undeliverable";

    /// <summary>
    /// Whether an error must be kept from whoever signs up or invites: any on the address but a fact about it, and any on the
    /// record as a whole. The uniqueness rule's "undeliverable" speaks of a member, so its code does not make it public.
    /// </summary>
    public static bool IsSecret(ValidationError error) => error.Property switch
    {
        null => true,
        nameof(MemberBase.Email) => !(IsPublic(error.Code) || error.Code == ReferralRules.Self) || error.Rule
            is RuleNames.Uniqueness or RuleNames.Blocked or RuleNames.SpamTrap or RuleNames.Exclusive or RuleNames.Suppression,
        _ => false,
    };

    /// <summary>Takes out of the email's errors what the audience may not learn.</summary>
    public static ValidationErrors ShownTo(this ValidationErrors errors, Audience audience)
    {
        const string Email = nameof(MemberBase.Email);
        foreach (var code in audience == Audience.Administrator ? [] : errors.Where(Email).Select(error => error.Code))
        {
            if (audience == Audience.Public ? IsPublic(code) : ForClient(code) == code)
                continue;
            errors.Delete(Email, code);
            if (audience == Audience.Client && !errors.OfKind(Email, NotPermitted))
                errors.Add(Email, NotPermitted);
        }

        return errors;
    }
}
