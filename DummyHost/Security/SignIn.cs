using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace DummyHost;

/// <summary>Programs present a bearer key; browsers present a cookie.</summary>
public static class SignIn
{
    public const string AdministratorPolicy = "Administrator";
    public const string ClientClaim = "client_id";
    private const string KeyOrCookie = "KeyOrCookie";
    private const string Key = "Key";

    public static ClaimsPrincipal Administrator(string scheme) =>
        User(scheme, "administrator", new Claim(ClaimTypes.Role, AdministratorPolicy));

    public static ClaimsPrincipal UserOfClient(string scheme, long clientId) =>
        User(scheme, $"user of client {clientId}", new Claim(ClientClaim, clientId.ToString(CultureInfo.InvariantCulture)));

    public static void AddSignIn(this WebApplicationBuilder builder)
    {
        builder.Services.AddAuthorizationBuilder().AddPolicy(AdministratorPolicy, policy => policy.RequireRole(AdministratorPolicy));
        builder.Services.AddAuthentication(KeyOrCookie)
            .AddScheme<AuthenticationSchemeOptions, ApiKeyHandler>(Key, null)
            .AddCookie(options => options.LoginPath = options.AccessDeniedPath = "/")
            .AddPolicyScheme(KeyOrCookie, null, options => options.ForwardDefaultSelector = http =>
                builder.Environment.IsDevelopment() && http.Request.Headers.Authorization.Count == 0
                    ? CookieAuthenticationDefaults.AuthenticationScheme
                    : Key);
    }

    private static ClaimsPrincipal User(string scheme, string name, Claim standing) =>
        new(new ClaimsIdentity([new Claim(ClaimTypes.Name, name), standing], scheme));
}
