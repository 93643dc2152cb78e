using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Models;
using MemberValidator.Verification;
using Microsoft.Playwright;

namespace MemberValidator.Engine.Tests.Web.Browser;

[Collection(typeof(Chromium))]
public class ScriptTests(Chromium.Process chromium)
{
    [Fact]
    public async Task AddressFields_on_a_typo_offer_the_address_in_one_click()
    {
        await using var host = await TestHost.StartAsync();
        await using var tab = await chromium.OpenAsync(host, TestHost.AdministratorKey);
        var data = await Showcase.AddToAsync(host);
        var field = tab.Page.Locator("[data-mv-pre-flight]");

        string[] forms =
            ["members/new", "spot-check", "spam-traps", "reservations", "suppressions", $"clients/{data.ClientId}/members/new"];
        foreach (var path in forms.Concat([$"join/{Showcase.Slug}", $"refer/{data.Refer}"]))
        {
            await tab.Page.GotoAsync(path);
            await field.FillAsync("ana@gmial.com");
            await tab.PressAsync("ana@gmail.com");
            await tab.SeesAsync("Looks good");
            Assert.Equal("ana@gmail.com", await field.InputValueAsync());
        }

        await tab.Page.GotoAsync("members/new");
        await field.FillAsync("ana.ruiz@example.org");
        await tab.Field("Client").SelectOptionAsync($"{data.ClientId}");
        await tab.SeesAsync("Email already subscribed");
        Assert.Equal("", tab.Faults);
    }

    [Fact]
    public async Task Import_under_way_shows_its_progress_and_can_be_cancelled()
    {
        var verifier = new HeldVerifier();
        await using var host = await TestHost.StartAsync(setup: new()
        {
            Settings = { ["MemberValidator:Imports:BatchSize"] = "5", ["MemberValidator:Verifier:Timeout"] = "00:05:00" },
            Engine = engine => engine.Services.AddScoped<IEmailVerifier>(_ => verifier),
        });
        await using var tab = await chromium.OpenAsync(host, TestHost.AdministratorKey);
        await host.AddClientAsync();

        await tab.Page.GotoAsync("imports");
        await tab.Field("Or paste addresses").FillAsync(ImportScenarios.ListOf(5) + "held@example.org");
        await tab.PressAsync("Preview");
        await tab.Field("Everyone in this file").CheckAsync();
        await tab.PressAsync("Import");
        await Assertions.Expect(tab.Page.GetByRole(AriaRole.Progressbar)).ToBeVisibleAsync();
        verifier.Start.SetResult();
        await tab.SeesAsync("5 of 6 rows");
        await tab.AuditAsync("progress");
        await tab.PressAsync("Cancel the import");

        await tab.SeesAsync("Cancelled");
        Assert.Equal(5, (await host.AllAsync<Member>()).Count);
        Assert.Equal("", tab.Faults);
    }

    [Fact]
    public async Task Snippet_pasted_in_another_page_signs_up()
    {
        await using var host = await TestHost.StartAsync();
        await using var client = await chromium.OpenAsync(host, TestHost.AdministratorKey);
        await using var visitor = await chromium.OpenAsync(host);
        await client.Page.GotoAsync($"clients/{await host.AddClientAsync()}/signup-form");

        await visitor.Page.SetContentAsync(await client.Page.InnerTextAsync("#mv-snippet"));
        await visitor.Field("Email").FillAsync("ana@example.org");
        await visitor.Field("First name").FillAsync("Añá");
        await visitor.PressAsync("Subscribe");

        await visitor.SeesAsync("Check your inbox");
        Assert.Equal("Añá", Assert.Single(await host.AllAsync<Member>()).FirstName);
        Assert.Empty(await visitor.Page.Context.CookiesAsync());
    }

    /// <summary>Answers once started, but never about held@.</summary>
    private sealed class HeldVerifier : IEmailVerifier
    {
        public TaskCompletionSource Start { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public string Name => "Held";

        public async Task<VerifierAnswer> VerifyAsync(string email, CancellationToken cancellationToken)
        {
            await (email == "held@example.org" ? Task.Delay(Timeout.Infinite, cancellationToken) : Start.Task.WaitAsync(cancellationToken));
            return new VerifierAnswer(Verdict.Deliverable);
        }
    }
}
