using MemberValidator.Models;

namespace MemberValidator.Verification;

/// <summary>Lets members follow a bad verdict in the transaction that stores it.</summary>
internal interface IBadVerdictListener
{
    /// <summary>Takes its locks, which must come before those on the verdicts' rows.</summary>
    Task BeforeStoringAsync(IReadOnlyList<string> emails, CancellationToken cancellationToken);

    Task AfterStoringAsync(IReadOnlyList<EmailAddressBase> verdicts, CancellationToken cancellationToken);
}
