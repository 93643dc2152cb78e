using MemberValidator.Engine.Tests.Members;

namespace MemberValidator.Engine.Tests.Web;

public class ManagementTests
{
    [Theory]
    [Databases]
    public async Task Lists_hold_an_entry_from_its_adding_to_its_removal(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        using var pages = PageCaller.Administrator(host);

        foreach (var (path, email, code, shown, form) in new (string, string, string, string, (string, string)[])[]
        {
            ("spam-traps", "a@bücher.example", "spam_trap", "bücher.example", [("value", "Bücher.example")]),
            ("reservations", "b@example.org", "exclusive", "b@example.org", [("value", "B@example.org"), ("clientId", $"{other}")]),
            ("blocks-and-allows", "zebra@example.org", "blocked", "zebra@",
                [("value", "zebra"), ("kind", "role_name"), ("effect", "block")]),
            ("suppressions", "d@example.org", "suppressed", "d@example.org", [("email", "d@example.org"), ("reason", "bounced")]),
        })
        {
            Assert.Contains("can't be blank", (await pages.SubmitAsync(path)).Errors);
            Assert.Equal(302, (await pages.PostAsync(path, form)).Status);
            Assert.Contains("already", (await pages.PostAsync(path, form)).Errors);
            Assert.Equal(code, await host.OutcomeAsync(client, email));

            var list = await pages.GetAsync($"{path}?q={Uri.EscapeDataString(shown)}");
            Assert.Equal([shown], list.Rows);
            var remove = list.Links.Single(link => link.EndsWith("/remove", StringComparison.Ordinal));
            Assert.Equal((302, 302), ((await pages.PostAsync(remove)).Status, (await pages.PostAsync(remove)).Status));
            Assert.Empty((await pages.GetAsync(path)).Rows);
        }

        await pages.PostAsync(
            "blocks-and-allows", ("value", "info"), ("kind", "role_name"), ("effect", "allow"), ("clientId", $"{client}"));
        Assert.Equal(
            ("ok", "role"), (await host.OutcomeAsync(client, "info@example.org"), await host.OutcomeAsync(other, "info@example.org")));
        Assert.StartsWith("Client ", (await pages.PostAsync("reservations", ("value", "example.net"))).Errors);
    }

    [Theory]
    [Databases]
    public async Task New_client_submitted_twice_is_made_once_and_can_be_deleted_while_it_is_empty(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        using var pages = PageCaller.Administrator(host);
        await pages.GetAsync("clients/new");

        var replies =
            await Task.WhenAll(pages.PostAsync("clients/new", ("name", "Weekly")), pages.PostAsync("clients/new", ("name", "Weekly")));

        Assert.All(replies, reply => Assert.Equal(302, reply.Status));
        var first = Assert.Single(await host.AllAsync<Client>()).Id;
        var second = Showcase.IdIn(await pages.SubmitAsync("clients/new", ("name", "Weekly")));
        await host.CertifyAsync(first, "ana@example.org");
        Assert.Contains("can't be deleted", (await pages.PostAsync($"clients/{first}/delete")).Text);
        Assert.Equal(302, (await pages.PostAsync($"clients/{second}/delete")).Status);
        Assert.Equal([first], (await host.AllAsync<Client>()).Select(client => client.Id));
    }

    [Fact]
    public async Task Dead_link_offers_a_next_step_and_the_signup_form_if_its_list_is_known()
    {
        await using var host = await TestHost.StartAsync();
        var data = await Showcase.AddToAsync(host);
        await host.Administrator.PostAsync($"members/{data.MemberId}/unsubscribe");
        using var visitor = new PageCaller(host.Url);

        var (known, unknown) = (await visitor.GetAsync($"refer/{data.Refer}"), await visitor.GetAsync("confirm/cut-short"));

        Assert.Equal((404, 404), (known.Status, unknown.Status));
        Assert.Contains($"/member-validator/join/{Showcase.Slug}", known.Links);
        Assert.Contains("sign up again", unknown.Text);
    }

    [Theory]
    [Databases]
    public async Task Clients_are_made_and_changed_and_a_refused_change_is_not_stored(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.AddClientAsync();
        using var pages = PageCaller.Administrator(host);

        var id = Showcase.IdIn(await pages.SubmitAsync("clients/new", ("name", "Zoë's Café"), ("memberLimit", "10")));
        var settings = $"clients/{id}/settings";
        Assert.Equal("Slug has already been taken", (await pages.PostAsync(settings, ("name", "Other"), ("slug", "weekly"))).Errors);
        Assert.StartsWith("Member limit must", (await pages.PostAsync(settings, ("name", "Other"), ("memberLimit", "ten"))).Errors);
        Assert.Equal(("Zoë's Café", "zoes-cafe", false, 10), await StoredAsync());

        await pages.PostAsync(settings, ("name", "Zoë's Post"), ("exclusive", "true"));
        Assert.Equal(("Zoë's Post", "zoes-cafe", true, null), await StoredAsync());
        Assert.Equal(["Zoë's Post"], (await pages.GetAsync("clients?q=post")).Rows);

        async Task<(string, string, bool, int?)> StoredAsync() =>
            (await host.AllAsync<Client>()).Where(each => each.Id == id)
                .Select(each => (each.Name, each.Slug, each.Exclusive, each.MemberLimit)).Single();
    }
}
