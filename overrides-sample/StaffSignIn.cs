using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace OverridesSample;

/// <summary>Stands in for your own sign-in. Staff present a bearer key; in Development, a caller with none is "developer".</summary>
public static class StaffSignIn
{
    public const string Policy = "Staff";

    public static void AddStaffSignIn(this WebApplicationBuilder builder)
    {
        builder.Services.AddAuthentication().AddScheme<AuthenticationSchemeOptions, KeyHandler>(Policy, null);
        builder.Services.AddAuthorizationBuilder().AddPolicy(Policy, policy => policy.RequireAuthenticatedUser());
    }

    private sealed class KeyHandler(
        IOptions<GazetteOptions> gazette,
        IHostEnvironment environment,
        IOptionsMonitor<AuthenticationSchemeOptions> schemes,
        ILoggerFactory loggers,
        UrlEncoder encoder) : AuthenticationHandler<AuthenticationSchemeOptions>(schemes, loggers, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(NameOfCaller() is { } name
            ? AuthenticateResult.Success(new(new(new ClaimsIdentity([new Claim(ClaimTypes.Name, name)], Scheme.Name)), Scheme.Name))
            : AuthenticateResult.NoResult());

        private string? NameOfCaller()
        {
            var given = Encoding.UTF8.GetBytes(Request.Headers.Authorization.ToString());
            if (given.Length == 0)
                return environment.IsDevelopment() ? "developer" : null;
            return gazette.Value.StaffKeys
                .FirstOrDefault(staff => CryptographicOperations.FixedTimeEquals(given, Encoding.UTF8.GetBytes($"Bearer {staff.Value}")))
                .Key;
        }
    }
}
