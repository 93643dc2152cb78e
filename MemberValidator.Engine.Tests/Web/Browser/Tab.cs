using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace MemberValidator.Engine.Tests.Web.Browser;

/// <summary>One person's browser, driven by what they can read.</summary>
public sealed class Tab : IAsyncDisposable
{
    public const int Patience = 120_000;
    public const int DesktopWidth = 1280;
    public const int PhoneWidth = 360;

    private static readonly string? Screenshots = Environment.GetEnvironmentVariable("MEMBERVALIDATOR_SCREENSHOTS");
    private readonly ConcurrentQueue<string> _faults = [];

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy"))
                _faults.Enqueue(message.Text);
        };
    }

    public IPage Page { get; }

    /// <summary>Script errors, CSP violations, and whatever audits found.</summary>
    public string Faults => string.Join("\n", _faults);

    public ILocator Field(string label) => Page.GetByLabel(new Regex($@"^\s*{Regex.Escape(label)}")).First;

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task FollowAsync(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First.ClickAsync();

    public Task SeesAsync(string text) => Assertions.Expect(Page.GetByText(text).First).ToBeVisibleAsync();

    /// <summary>Runs axe wide and light, then narrow and dark, and looks for sideways scrolling and missing texts.</summary>
    public async Task AuditAsync(string name)
    {
        await Page.WaitForLoadStateAsync();
        foreach (var (width, scheme) in new[] { (PhoneWidth, ColorScheme.Dark), (DesktopWidth, ColorScheme.Light) })
        {
            await Page.SetViewportSizeAsync(width, 800);
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });

            foreach (var violation in (await Page.RunAxe()).Violations)
                _faults.Enqueue($"{name} at {width}: {violation.Id} in {violation.Nodes[0].Html}");
            if (await Page.EvaluateAsync<int>("document.documentElement.scrollWidth") > width)
                _faults.Enqueue($"{name} scrolls sideways at {width}");
            await PhotographAsync($"{name}-{width}");
        }

        if (Regex.Match(await Page.InnerTextAsync("body"), @"pages\.\w+|%\{") is { Success: true } key)
            _faults.Enqueue($"{name} shows {key}");
    }

    public async ValueTask DisposeAsync() => await Page.Context.DisposeAsync();

    private async Task PhotographAsync(string name)
    {
        foreach (var scheme in Screenshots is null ? [] : new[] { ColorScheme.Dark, ColorScheme.Light })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Page.ScreenshotAsync(
                new() { Path = Path.Combine(Screenshots!, $"{Regex.Replace(name, @"\W+", "-")}-{scheme}.png"), FullPage = true });
        }
    }
}
