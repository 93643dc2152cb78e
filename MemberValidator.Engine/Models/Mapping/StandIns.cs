namespace MemberValidator.Models.StandIns;

// Mapped for each model that a host with its own types does not bring. The names match the
// shipped models', so that both kinds of host find the same tables. Lazy-loading proxies need them unsealed.
internal class AddressRule : AddressRuleBase;

internal class Client : ClientBase;

internal class Consent : ConsentBase;

internal class EmailAddress : EmailAddressBase;

internal class Exclusivity : ExclusivityBase;

internal class Import : ImportBase;

internal class ImportRow : ImportRowBase;

internal class Member : MemberBase;

internal class OutgoingMail : OutgoingMailBase;

internal class Override : OverrideBase;

internal class Referral : ReferralBase;

internal class SpamTrap : SpamTrapBase;

internal class Suppression : SuppressionBase;

internal class Verification : VerificationBase;
