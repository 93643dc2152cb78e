using Microsoft.Playwright;

namespace MemberValidator.Engine.Tests.Web.Browser;

/// <summary>The system's Chromium, started once for all the tests that need it.</summary>
[CollectionDefinition]
public sealed class Chromium : ICollectionFixture<Chromium.Process>
{
    public static readonly string? Executable = Environment.GetEnvironmentVariable("MEMBERVALIDATOR_CHROMIUM") is { Length: > 0 } given
        ? given
        : (from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
           from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
           select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public sealed class Process : IAsyncDisposable
    {
        private IPlaywright? _playwright;
        private IBrowser? _browser;

        public async Task<Tab> OpenAsync(TestHost host, string? key = null, bool scripts = true, string locale = "en-GB")
        {
            Assert.SkipWhen(Executable is null, "No Chromium is on the PATH. Install it, or set MEMBERVALIDATOR_CHROMIUM to its path.");
            _playwright ??= await Playwright.CreateAsync();
            _browser ??= await _playwright.Chromium.LaunchAsync(new()
            {
                ExecutablePath = Executable,
                Args =
                    ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run", "--disable-quic"],
                Timeout = Tab.Patience,
            });
            var context = await _browser.NewContextAsync(new()
            {
                BaseURL = new Uri(host.Url, "/member-validator/").AbsoluteUri,
                JavaScriptEnabled = scripts,
                Locale = locale,
                ViewportSize = new() { Width = Tab.DesktopWidth, Height = 800 },
                ExtraHTTPHeaders = key is null ? [] : [new("Authorization", $"Bearer {key}")],
            });
            context.SetDefaultTimeout(Tab.Patience);
            Assertions.SetDefaultExpectTimeout(Tab.Patience);
            return new Tab(await context.NewPageAsync());
        }

        public async ValueTask DisposeAsync()
        {
            if (_browser is not null)
                await _browser.DisposeAsync();
            _playwright?.Dispose();
        }
    }
}
