namespace MemberValidator.Models.StandIns;

// Mapped for each model that a host with its own types does not bring. The names match the
// shipped models', so that both kinds of host find the same tables.
internal sealed class AddressRule : AddressRuleBase;

internal sealed class Client : ClientBase;

internal sealed class Consent : ConsentBase;

internal sealed class EmailAddress : EmailAddressBase;

internal sealed class Exclusivity : ExclusivityBase;

internal sealed class Import : ImportBase;

internal sealed class ImportRow : ImportRowBase;

internal sealed class Member : MemberBase;

internal sealed class OutgoingMail : OutgoingMailBase;

internal sealed class Override : OverrideBase;

internal sealed class Referral : ReferralBase;

internal sealed class SpamTrap : SpamTrapBase;

internal sealed class Suppression : SuppressionBase;

internal sealed class Verification : VerificationBase;
