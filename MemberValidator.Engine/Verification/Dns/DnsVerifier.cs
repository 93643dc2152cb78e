using MemberValidator.Models;
using MemberValidator.Verification.Calls;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification.Dns;

/// <summary>Asks once for each domain, however many addresses it has.</summary>
internal sealed class DnsVerifier(
    DomainCheck check, NameServers servers, CallGuard guard, IOptions<VerifierOptions> options, TimeProvider time) : IEmailVerifier
{
    private static readonly TimeSpan KnownFor = TimeSpan.FromMinutes(15);

    // Brief, but enough that a thousand rows at one broken domain do not each wait for it.
    private static readonly TimeSpan UnknownFor = TimeSpan.FromSeconds(30);

    private readonly ExpiringCache<VerifierAnswer> _domains = new(time);
    private readonly SingleFlight<VerifierAnswer> _flights = new();

    public string Name => VerifierNames.Dns;

    public static string DomainOf(string email) => email[(email.LastIndexOf('@') + 1)..];

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken)
    {
        var domain = DomainOf(email);
        if (_domains.Find(domain) is { } remembered)
            return Task.FromResult(remembered);

        // Looked for again, since another flight may have ended meanwhile.
        return _flights.RunAsync(domain, async () => _domains.Find(domain) ?? await LookUpAsync(domain)).WaitAsync(cancellationToken);
    }

    public void Forget(string email) => _domains.Forget(DomainOf(email));

    public void ForgetFailure(string email)
    {
        if (_domains.Find(DomainOf(email))?.Verdict == Verdict.Unknown)
            Forget(email);
    }

    private async Task<VerifierAnswer> LookUpAsync(string domain)
    {
        servers.ThrowIfForbidden();
        var answer = await guard.RunAsync(Name, options.Value.Timeout, token => check.RunAsync(domain, token));
        var lifetime = answer.Verdict == Verdict.Unknown ? UnknownFor : KnownFor;
        if (answer != Outage.Paused)
            _domains.Keep(domain, answer, options.Value.MaxAge < lifetime ? options.Value.MaxAge : lifetime);
        return answer;
    }
}
