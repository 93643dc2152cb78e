using MemberValidator.Validation;
using MemberValidator.Verification;

namespace MemberValidator.Engine.Tests.Hosts.Found;

internal sealed class Marker : IEngineOverride
{
    public void Apply(MemberValidatorBuilder engine) => engine.Services.AddSingleton(this);
}

internal sealed class Rules : RuleSet<Member>
{
    protected override void Define(RuleBook<Member> rules) => rules.Validate("scanned", (_, context) => context.Fail("scanned"));
}

internal sealed class Watcher : Callbacks<Member>
{
    protected override void Define(CallbackBook<Member> callbacks)
    {
    }
}

internal sealed class Wrapper(IEmailVerifier inner) : IEmailVerifier
{
    public string Name => $"{inner.Name}, wrapped";

    public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
        inner.VerifyAsync(email, cancellationToken);
}
