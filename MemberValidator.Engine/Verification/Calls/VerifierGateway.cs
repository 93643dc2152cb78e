using MemberValidator.Models;
using MemberValidator.Verification.Calls;
using MemberValidator.Verification.Dns;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification;

/// <summary>The process's one way to the verifier. It answers within the deadline, and makes one call for an address.</summary>
[Singleton]
internal sealed class VerifierGateway(
    IServiceScopeFactory scopes,
    DnsVerifier dns,
    NameServers nameServers,
    CallGuard guard,
    Deadline deadline,
    IOptions<VerifierOptions> options,
    TimeProvider time)
{
    // A paid answer is remembered in this process for a while. Other requests cannot see it in the database until its transaction
    // commits, or at all if that rolls back, and would pay again.
    private readonly TimeSpan _recentFor = TimeSpan.FromTicks(Math.Min(TimeSpan.FromMinutes(10).Ticks, options.Value.MaxAge.Ticks));
    private readonly ExpiringCache<VerifierResult> _recent = new(time, generation: 10_000);
    private readonly SingleFlight<VerifierResult> _flights = new();

    /// <summary>Drops what this process remembers of an address and its domain.</summary>
    public void Forget(string email)
    {
        _recent.Forget(email);
        dns.Forget(email);
    }

    /// <summary>Only a batch gains from remembering that DNS failed. A person who tries again should get a new try.</summary>
    public void ForgetFailure(string email) => dns.ForgetFailure(email);

    /// <summary>A caller that cancels stops waiting, but the call goes on: it is paid for, and others may be waiting for it.</summary>
    public Task<VerifierResult> AskAsync(IEmailVerifier verifier, string email, CancellationToken cancellationToken) => verifier == dns
        ? AskDnsAsync(email, cancellationToken)
        : _flights.RunAsync(email, async () => _recent.Find(email) ?? await CallAsync(verifier.Name, email)).WaitAsync(cancellationToken);

    public async Task<VerifierResult> AskDnsAsync(string email, CancellationToken cancellationToken) =>
        Checked(email, dns.Name, await dns.VerifyAsync(email, cancellationToken));

    private async Task<VerifierResult> CallAsync(string verifier, string email)
    {
        var (started, limit) = (time.GetTimestamp(), options.Value.Timeout);
        var isPaid = VerifierNames.IsPaid(verifier);

        // Checked out here, because the deadline would turn the exception into an unknown answer.
        if (verifier == dns.Name || (isPaid && options.Value.DnsFirst))
            nameServers.ThrowIfForbidden();
        if (!isPaid)
            return Checked(email, verifier, await deadline.RunAsync(verifier, limit, token => VerifyInScopeAsync(email, started, token)));

        if (options.Value.DnsFirst)
        {
            var domain = await deadline.RunAsync(dns.Name, limit / 3, token => dns.VerifyAsync(email, token));
            if (domain.Verdict == Verdict.Undeliverable)
                return Checked(email, dns.Name, domain);
            limit -= time.GetElapsedTime(started);
        }

        var check = Checked(email, verifier, await guard.RunAsync(verifier, limit, token => VerifyInScopeAsync(email, started, token)));
        if (check.Answer.Verdict != Verdict.Unknown)
            _recent.Keep(email, check, _recentFor);
        return check;
    }

    private async Task<VerifierAnswer> VerifyInScopeAsync(string email, long started, CancellationToken cancellationToken)
    {
        await using var scope = scopes.CreateAsyncScope();
        scope.ServiceProvider.GetRequiredService<CallDeadline>().StartedAt = started;
        return await scope.ServiceProvider.GetRequiredService<IEmailVerifier>().VerifyAsync(email, cancellationToken);
    }

    private VerifierResult Checked(string email, string verifier, VerifierAnswer answer) =>
        new(email, verifier, answer, time.GetUtcNow().UtcDateTime);
}
