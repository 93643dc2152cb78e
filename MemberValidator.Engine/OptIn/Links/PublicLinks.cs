using Microsoft.Extensions.Options;

namespace MemberValidator.OptIn;

/// <summary>Makes the links that go in mail. They come from settings and routes alone, since a request's headers can be forged.</summary>
[Singleton]
internal sealed class PublicLinks(IOptions<PublicLinkOptions> options, IMountPoint mount)
{
    private const string DefaultPath = "/member-validator";

    private string Pages => field ??= Root + PagesPath;

    private string Root => ParseRoot(options.Value.PublicUrl)?.AbsoluteUri.TrimEnd('/') ?? throw new InvalidOperationException(
        "Links in mail need the app's public address. Set MemberValidator:PublicUrl, for example to https://news.example.org.");

    private string PagesPath => (options.Value.PagesPath ?? mount.FindPath() ?? DefaultPath).TrimEnd('/');

    public static Uri? ParseRoot(string? url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var root) && root is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
            ? root
            : null;

    public void ThrowIfUnset() => _ = Pages;

    public string Join(string slug) => $"{Pages}/join/{Uri.EscapeDataString(slug)}";

    public string Confirm(string token) => $"{Pages}/confirm/{token}";

    public string Refer(string token) => $"{Pages}/refer/{token}";

    public string Unsubscribe(string token) => $"{Pages}/unsubscribe/{token}";
}
