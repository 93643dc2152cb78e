using MemberValidator.Engine.Tests.Hosts;
using MemberValidator.Engine.Tests.Imports;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Members;
using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Members.Standing;

/// <summary>What a suppression, a trap or a verdict does to those who are members already.</summary>
public class NewFactTests
{
    private const string Ana = "ana@example.org";

    [Theory]
    [Databases(SuppressionReason.Unsubscribed, false, "Unsubscribed Active")]
    [Databases(SuppressionReason.Complained, true, "Unsubscribed Unsubscribed")]
    [Databases(SuppressionReason.Bounced, true, "Undeliverable Undeliverable")]
    public async Task Suppression_saved_by_the_host_takes_its_members_off_and_leaves_none_in_the_context(
        Provider provider, SuppressionReason reason, bool everywhere, string expected)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (first, second) = (await host.AddClientAsync(), await host.AddClientAsync());
        await host.AddAsync(new Member { ClientId = first, Email = Ana }, new Member { ClientId = second, Email = Ana });
        await using var scope = host.Scope();

        scope.Db.Add(new Suppression { Email = " ANA@example.org", Reason = reason, ClientId = everywhere ? null : first });

        Assert.Equal(1, scope.Db.SaveChanges());
        Assert.Equal(expected, await host.StatusesAsync());
        Assert.DoesNotContain(scope.Db.ChangeTracker.Entries(), entry => entry.Entity is Member or StatusChange);
    }

    [Theory, Databases]
    public async Task Suppression_rolled_back_by_the_host_takes_nobody_off(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.AddAsync(new Member { ClientId = await host.AddClientAsync(), Email = Ana });
        await using var scope = host.Scope();

        await using (await scope.Db.Database.BeginTransactionAsync())
        {
            scope.Db.Add(new Suppression { Email = Ana });
            await scope.Db.SaveChangesAsync(acceptAllChangesOnSuccess: false);
            Assert.Equal(MemberStatus.Unsubscribed, await scope.Db.Set<Member>().Select(member => member.Status).SingleAsync());
        }

        Assert.Equal("Active", await host.StatusesAsync());
        Assert.Empty(await host.AllAsync<StatusChange>());
    }

    [Theory]
    [Databases("ana@example.org", "Undeliverable Undeliverable Active Active Active")]
    [Databases("example.org", "Undeliverable Undeliverable Undeliverable Undeliverable Active")]
    [Databases("ana+1@example.org", "Active Undeliverable Active Active Active")]
    public async Task Trap_covers_its_tags_or_its_subdomains_in_members_and_in_new_adds(Provider provider, string trap, string expected)
    {
        await using var host = await TestHost.StartAsync(provider);
        var (client, other) = (await host.AddClientAsync(), await host.AddClientAsync());
        string[] emails = [Ana, "ana+1@example.org", "anabel+1@example.org", "ana@news.example.org", "ana+1@notexample.org"];
        foreach (var email in emails)
            await host.CertifyAsync(client, email);

        await host.AddAsync(new SpamTrap { Value = trap });

        Assert.Equal(expected, await host.StatusesAsync());
        var import = await host.Administrator.ImportAsync(other, $"email\n{string.Join('\n', emails)}");
        Assert.Equal(expected.Split(' ').Count(status => status == "Active"), (int)import.Json["added"]);
        Assert.Equal("spam_trap", await host.OutcomeAsync(await host.AddClientAsync(), "ana+1@example.org"));
    }

    [Theory, Databases]
    public async Task Traps_too_many_or_too_wide_for_one_transaction_are_finished_by_a_job(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.Administrator.ImportAsync(client, ImportScenarios.ListOf(1200) + "t7+a@example.net\nkept@example.net");

        await host.AddAsync(new SpamTrap { Value = "example.org" });
        await host.Administrator.PostAsync("spam-traps", new { emails = Enumerable.Range(0, 30).Select(n => $"t{n}@example.net") });

        await Eventually.ReadAsync(
            async () =>
                string.Join(
                    ' ', (await host.AllAsync<Member>()).Where(each => each.Status == MemberStatus.Active).Select(each => each.Email)),
            active => active == "kept@example.net");
        Assert.Equal(1201, (await host.AllAsync<StatusChange>()).Count(step => step.Reason == "spam_trap"));
    }

    [Theory, Databases]
    public async Task Bad_verdict_saved_by_the_host_takes_members_off(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        await host.CertifyAsync(await host.AddClientAsync(), Ana);
        await using var scope = host.Scope();

        (await scope.Db.Set<EmailAddress>().SingleAsync()).Verdict = Verdict.Undeliverable;
        await scope.Db.SaveChangesAsync();

        Assert.Equal("Undeliverable", await host.StatusesAsync());
    }

    [Fact]
    public async Task Taking_off_runs_the_hosts_callbacks_but_not_its_rules()
    {
        var seen = new List<string>();
        await using var host = await TestHost.StartAsync(Provider.Sqlite, engine => engine
            .AddRules<Member>(rules => rules.Validates(member => member.LastName).Presence().On("update"))
            .AddCallbacks<Member>(callbacks => callbacks.After(Lifecycle.Commit, change =>
                seen.AddRange(
                    change.Changes.Where(each => each.Property == "Status").Select(each => $"{each.OldValue}>{each.NewValue}")))));
        await host.CertifyAsync(await host.AddClientAsync(), Ana);

        await host.AddAsync(new Suppression { Email = Ana, Reason = SuppressionReason.Complained });

        Assert.Equal([">Active", "Active>Unsubscribed"], seen);
    }

    [Theory, Databases]
    public async Task Pending_members_link_is_refused_once_a_fact_bars_it(Provider provider)
    {
        await using var rig = await OptInRig.StartAsync(provider);
        var token = await rig.TokenAsync("ana+news@example.org");

        await rig.Host.AddAsync(new SpamTrap { Value = Ana });

        Assert.Equal(MemberValidator.OptIn.ConfirmationState.Refused, await rig.ConfirmAsync(token));
        Assert.Equal("Pending", await rig.Host.StatusesAsync());
    }

    [Theory, Databases]
    public async Task Import_keeps_a_complaint_beside_a_weaker_suppression(Provider provider)
    {
        await using var host = await TestHost.StartAsync(provider);
        var client = await host.AddClientAsync();
        await host.AddAsync(new Suppression { Email = Ana, ClientId = client });

        await host.Administrator.ImportAsync(client, $"email,status\n{Ana},complained\nbo@example.org,subscribed");

        Assert.Equal(
            [SuppressionReason.Unsubscribed, SuppressionReason.Complained],
            (await host.AllAsync<Suppression>()).Select(each => each.Reason).Order());
    }

    [Theory, Databases(1), Databases(50)]
    public async Task Suppression_that_lands_between_the_rules_and_the_write_still_refuses(Provider provider, int rows)
    {
        var (judged, suppressed) = (new TaskCompletionSource(), new TaskCompletionSource());
        await using var host =
            await TestHost.StartAsync(provider, engine => engine.AddRules<Member>(rules => rules.Validate("hold", (_, _) =>
        {
            judged.TrySetResult();
            return suppressed.Task;
        })));
        var upload = await host.Administrator.UploadAsync(await host.AddClientAsync(), ImportScenarios.ListOf(rows));

        await judged.Task;
        await host.AddAsync(new Suppression { Email = "p1@example.org", Reason = SuppressionReason.Complained });
        await Task.Run(suppressed.SetResult);

        Assert.Equal("2:suppressed", await host.Administrator.RefusedAsync(await host.Administrator.EndOfAsync(upload.Id)));
    }

    [Fact, NeedsPostgreSql]
    public async Task Suppression_that_meets_an_uncommitted_member_waits_for_it_and_takes_it_off()
    {
        await using var host = await TestHost.StartAsync(Provider.PostgreSql);
        var client = await host.AddClientAsync();
        await using var scope = host.Scope();
        await using var transaction = await scope.Db.Database.BeginTransactionAsync();
        await scope.Get<ICertifier>().CertifyAsync(new MemberParams { ClientId = client, Email = Ana });

        var suppressing = Task.Run(() => host.AddAsync(new Suppression { Email = Ana }));
        await Eventually.ReadAsync(host.Database.IsAddressLockAwaitedAsync, waiting => waiting || suppressing.IsCompleted);
        await transaction.CommitAsync();
        await suppressing;

        Assert.Equal("Unsubscribed", await host.StatusesAsync());
    }
}
