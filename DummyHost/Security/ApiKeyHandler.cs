using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace DummyHost;

/// <summary><c>DummyHost:ApiKey</c> is an administrator's key, and <c>DummyHost:ClientKeys:{id}</c> that of a client's user.</summary>
internal sealed class ApiKeyHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder, IConfiguration settings)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    private const string Prefix = "Bearer ";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var header = Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            return Task.FromResult(AuthenticateResult.NoResult());

        var given = header[Prefix.Length..];
        var user = Matches(given, settings["DummyHost:ApiKey"]) ? SignIn.Administrator(Scheme.Name)
            : settings.GetSection("DummyHost:ClientKeys").GetChildren().FirstOrDefault(key => Matches(given, key.Value)) is { } client
                ? SignIn.UserOfClient(Scheme.Name, long.Parse(client.Key, CultureInfo.InvariantCulture))
                : null;
        return Task.FromResult(user is null ? AuthenticateResult.Fail("Unknown key.") : AuthenticateResult.Success(new(user, Scheme.Name)));
    }

    private static bool Matches(string given, string? key) =>
        !string.IsNullOrWhiteSpace(key)
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(key));
}
