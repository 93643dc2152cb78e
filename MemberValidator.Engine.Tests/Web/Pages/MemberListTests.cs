using MemberValidator.Engine.Tests.Imports;

namespace MemberValidator.Engine.Tests.Web;

public class MemberListTests
{
    [Theory]
    [Databases]
    public async Task Members_paged_with_or_without_a_search_come_once_each(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (first, second) = (await host.AddClientAsync(), await host.AddClientAsync());
        await host.Administrator.ImportAsync(first, ImportScenarios.ListOf(70));
        await host.Administrator.ImportAsync(second, ImportScenarios.ListOf(41));
        using var pages = PageCaller.Administrator(host);

        foreach (var (path, count) in new[]
        {
            ("members", 111), ("members?q=p", 111), ("members?q=example.org", 111), ($"members?client={second}", 41),
            ($"clients/{first}/members?q=P", 70), ($"clients/{first}/members?q=@example&client={second}", 70),
            ("members?status=pending", 0),
        })
        {
            var ids = new List<string>();
            for (var next = path; next is not null;)
            {
                var page = await pages.GetAsync(next);
                ids.AddRange(page.All(@"href=""[^""]*/members/(\d+)"""));
                next = page.NextPage;
            }

            Assert.Equal((path, count, count), (path, ids.Count, ids.Distinct().Count()));
        }
    }

    [Theory]
    [Databases]
    public async Task Search_by_start_part_name_or_unicode_domain_finds_the_member(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.AddAsync(
            new Member { ClientId = client, Email = "ana.ruiz@bücher.example", FirstName = "Ángela", LastName = "Ruiz" },
            new Member { ClientId = client, Email = "anaz_9@example.org" },
            new Member { ClientId = client, Email = "zz@example.org", LastName = "Santana" });
        using var pages = PageCaller.Administrator(host);

        foreach (var (typed, found) in new[]
        {
            ("ANA.", "ana.ruiz@bücher.example"), ("ana.ruiz@Bücher.example", "ana.ruiz@bücher.example"),
            ("bücher.example", "ana.ruiz@bücher.example"),
            ("ángela", "ana.ruiz@bücher.example"), ("Ángela Ruiz", "ana.ruiz@bücher.example"), ("anaz_9", "anaz_9@example.org"),
            ("_", "anaz_9@example.org"), ("zz", "zz@example.org"), ("santana", "zz@example.org"), ("%", ""),
        })
        {
            Assert.Equal(
                (typed, found), (typed, string.Join(" ", (await pages.GetAsync($"members?q={Uri.EscapeDataString(typed)}")).Rows)));
        }

        Assert.Equal(2, (await pages.GetAsync("members?q=ana")).Rows.Length);
        Assert.Equal(3, (await pages.GetAsync("members?q=ana&inside=true")).Rows.Length);
    }

    [Fact]
    public async Task Search_by_name_covers_a_large_list_in_one_go_and_so_does_the_export()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        await host.AddAsync(new Member { ClientId = client, Email = "the.oldest@example.org" });
        await using (var scope = host.Scope())
        {
            await scope.Db.Database.ExecuteSqlAsync($"""
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100100)
                INSERT INTO Member (ClientId, Email, Status, Channel, CreatedAt, UpdatedAt)
                SELECT {client}, 'p' || i || '@example.org', 1, 0, '2026-01-01', '2026-01-01' FROM n
                """);
        }

        using var pages = PageCaller.Administrator(host);
        Assert.Equal(["the.oldest@example.org"], (await pages.GetAsync("members?q=oldest")).Rows);
        Assert.Equal(100_102, (await pages.GetAsync($"clients/{client}/members.csv")).Html.Count(c => c == '\n'));
    }

    [Theory]
    [Databases]
    public async Task Export_button_gives_the_active_members_that_the_search_and_the_filters_show(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        var import = await host.Administrator.ImportAsync(client, "email,first name\nana@example.org,Ana\nbo@example.org,Santana");
        await host.AddAsync(
            new Member { ClientId = client, Email = "anabel@example.org", Status = MemberStatus.Unsubscribed },
            new Member { ClientId = client, Email = "cy@example.org" });
        using var pages = PageCaller.UserOf(host, client);

        foreach (var (query, names) in new[]
        {
            ("", "ana bo cy"), ("q=ana", "ana"), ("q=ana&inside=true", "ana bo"), ("q=santana", "bo"), ("status=unsubscribed", "anabel"),
            ("channel=admin", "cy"), ($"importId={import.Id}", "ana bo"),
        })
        {
            var button = (await pages.GetAsync($"clients/{client}/members?{query}")).Links.First(link => link.Contains("members.csv"));
            Assert.Equal((query, names), (query, string.Join(' ', (await pages.GetAsync(button)).All(@"\n(\w+)@").Order())));
        }
    }

    [Fact]
    public async Task Export_holds_only_that_clients_members_and_no_formula()
    {
        await using var host = await TestHost.StartAsync();
        var client = await host.AddClientAsync();
        var added = new DateTime(2026, 3, 4, 5, 6, 7, DateTimeKind.Utc);
        await host.AddAsync(
            new Member { ClientId = client, Email = "ana@example.org", FirstName = "=1+1", LastName = "Ruiz, Jr.", CreatedAt = added },
            new Member { ClientId = await host.AddClientAsync(), Email = "other@example.org" });
        using var pages = PageCaller.UserOf(host, client);

        Assert.Equal(
            "Email,First name,Last name,Status,Channel,Added\r\nana@example.org,'=1+1,\"Ruiz, Jr.\",active,admin,2026-03-04 05:06:07Z\r\n",
            (await pages.GetAsync($"clients/{client}/members.csv")).Html);
    }
}
