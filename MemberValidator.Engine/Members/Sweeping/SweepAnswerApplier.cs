using MemberValidator.Models;
using MemberValidator.Storage;
using MemberValidator.Verification;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Members.Sweeping;

/// <summary>What the sweep and a recheck do with the verifier's answer on members' address.</summary>
[Scoped]
internal sealed partial class SweepAnswerApplier(
    EngineDatabase database, StandingEnforcer enforcer, Reviver reviver, ILogger<SweepAnswerApplier> logger)
{
    /// <param name="wasBad">
    /// Whether the verdict before this one was bad. A member that a host marked undeliverable has none to recover from.
    /// </param>
    public async Task ApplyAsync(
        string email, VerifierAnswer answer, bool wasBad, IEnumerable<SweptMember> members, string actor,
        CancellationToken cancellationToken)
    {
        foreach (var member in members)
        {
            try
            {
                // Storing a bad verdict has taken off the members that have the address in its stored form.
                if (answer.Verdict.IsBad() && member.Email != email)
                    await enforcer.TakeOffBarredAsync([member.Id], actor, cancellationToken);
                else if (answer.Verdict.IsGood() && wasBad && member.Status == MemberStatus.Undeliverable)
                    await reviver.RecoverAsync([member.Id], email, actor, cancellationToken);
            }
            catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
            {
                // One member that a host's callback will not save must not hold up the rest.
                LogNotMoved(member.Id, exception);
            }

            database.Context.ChangeTracker.Clear();
        }
    }

    [LoggerMessage(LogLevel.Warning, "The status of member {MemberId} could not be made to follow its verdict.")]
    private partial void LogNotMoved(long memberId, Exception exception);
}
