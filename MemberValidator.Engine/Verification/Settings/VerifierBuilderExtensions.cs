using MemberValidator.Verification;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Microsoft.Extensions.DependencyInjection;

public static class VerifierBuilderExtensions
{
    /// <summary>Uses the host's verifier in place of the one that the settings name. It is scoped, with one scope for each call.</summary>
    public static MemberValidatorBuilder UseVerifier<TVerifier>(this MemberValidatorBuilder builder)
        where TVerifier : class, IEmailVerifier
    {
        builder.Services.RemoveAll<IEmailVerifier>();

        // A registration of the host's own, such as a typed HttpClient, is kept.
        builder.Services.TryAddScoped<TVerifier>();
        builder.Services.AddScoped<IEmailVerifier>(provider => new Borrowed(provider.GetRequiredService<TVerifier>()));
        return builder;
    }

    // A scope disposes whatever its factory returns, and the host may have registered its verifier as a singleton.
    private sealed class Borrowed(IEmailVerifier inner) : IEmailVerifier
    {
        public string Name => inner.Name;

        public Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken) =>
            inner.VerifyAsync(email, cancellationToken);
    }
}
