using System.Globalization;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using MemberValidator.OptIn;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Options;
using static MemberValidator.Engine.Tests.OptIn.OptInRig;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class MailContentTests
{
    [Fact]
    public async Task Mail_has_one_link_and_nothing_that_the_visitor_typed()
    {
        await using var rig = await StartAsync();
        var client = await rig.Host.AddAsync(new Client { Name = "<b>Tom & Jo</b> https://tom.example" });
        await rig.SignUpAsync(firstName: "Buy pills", clientId: client.Id);
        var mail = await rig.MailAsync();

        Assert.Single(Regex.Matches(mail.Text, "://"));
        Assert.Contains($"href=\"{mail.Link}\"", mail.Html);
        Assert.Contains("&lt;b&gt;Tom &amp; Jo&lt;/b&gt;", mail.Html);
        Assert.Contains("The link works for 7 days.", mail.Text);
        Assert.DoesNotContain("pills", mail.Subject + mail.Text + mail.Html);
        Assert.EndsWith(".eml", Assert.Single(Directory.GetFiles(rig.Host.MailFolder)));
    }

    [Fact]
    public async Task Mail_is_in_the_language_of_the_request()
    {
        await using var rig = await StartAsync();
        await rig.UseAsync(async (ISignups signups) =>
        {
            CultureInfo.CurrentUICulture = new("es-MX");
            return await signups.SignUpAsync(new() { ClientId = rig.ClientId, Email = Ana }, source: null);
        });

        var mail = await rig.MailAsync();
        Assert.Equal("Confirma tu suscripción a Weekly", mail.Subject);
        Assert.Contains("7 días", mail.Text);
        Assert.Contains("lang=\"es\"", mail.Html);
    }

    [Fact]
    public async Task UseMailTemplate_replaces_one_channels_mail_and_is_given_no_advert()
    {
        await using var rig = await StartAsync(setup: new()
        {
            Engine = engine => engine.UseMailTemplate(
                MemberChannel.Signup, mail => new($"Hello\r\n{mail.FirstName ?? "reader"}", mail.Link, "<p>Own</p>")),
        });
        await rig.SignUpAsync(firstName: "Ana");
        await rig.SignUpAsync("bo@example.org", "pills.example");
        await rig.ReferAsync(await rig.StoreAsync("cy@example.org"), "di@example.org");

        Assert.Equal("Hello  Ana", (await rig.MailAsync()).Subject);
        Assert.Equal("Hello  reader", (await rig.MailAsync("bo@example.org")).Subject);
        Assert.StartsWith("Somebody you know reads Weekly", (await rig.MailAsync("di@example.org")).Text);
    }

    [Theory]
    [InlineData("/outer", "/lists", "Jobs:App=any", "/outer/lists")]
    [InlineData("", "/", "Jobs:App=any", "")]
    [InlineData("", "lists/", "PagesPath=/own/", "/own")]
    public async Task Link_is_the_public_url_and_the_mount_whatever_the_host_header(
        string group, string prefix, string setting, string path)
    {
        var setup = new HostSetup { Map = app => app.MapGroup(group).MapMemberValidator(prefix) };
        await using var rig = await StartAsync(Provider.Sqlite, setup, "PublicUrl=https://news.example.org/base/", setting);
        var route = $"{group}/{prefix.Trim('/')}/api/clients/{rig.ClientId}/signups".Replace("//", "/");
        await rig.Host.Anonymous.SendAsync(HttpMethod.Post, route, JsonContent.Create(new { email = Ana }), ("Host", "other.example"));

        var mail = await rig.MailAsync();
        Assert.Equal($"https://news.example.org/base{path}/confirm/{mail.Token}", mail.Link.ToString());
    }

    [Fact]
    public async Task App_with_no_routes_needs_only_the_public_url_and_says_so_for_every_address()
    {
        await using var rig = await StartAsync(setup: new() { Map = _ => { } });
        var settings = rig.Host.App.Services.GetRequiredService<IOptions<PublicLinkOptions>>().Value;
        var id = await rig.StoreAsync(Ana);
        settings.PublicUrl = null;
        var unset = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            rig.UseAsync((ISignups signups) => signups.SignUpAsync(new() { ClientId = rig.ClientId, Email = Ana }, source: null)));
        Assert.Contains("Set MemberValidator:PublicUrl", unset.Message);

        settings.PublicUrl = "https://news.example.org";
        Assert.StartsWith(
            "https://news.example.org/member-validator/refer/", await rig.UseAsync((IReferrals all) => all.LinkForAsync(id).AsTask()));
    }

    [Theory]
    [InlineData("PublicUrl", "news.example.org")]
    [InlineData("PagesPath", "lists")]
    [InlineData("Mail:From", "nobody")]
    [InlineData("Mail:Smtp:Port", "0")]
    [InlineData("OptIn:MailsPerDay", "0")]
    public async Task Start_with_a_bad_setting_names_it(string setting, string value)
    {
        await using var database = await TestDatabase.MigratedAsync(Provider.Sqlite);
        var failure = await Assert.ThrowsAnyAsync<Exception>(() =>
            StartAsync(Provider.Sqlite, new() { Database = database }, $"{setting}={value}"));
        Assert.Contains($"MemberValidator:{setting} must be", failure.Message);
    }
}
