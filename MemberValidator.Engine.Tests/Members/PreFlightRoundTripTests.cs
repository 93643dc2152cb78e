using System.Data.Common;
using MemberValidator.Members;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace MemberValidator.Engine.Tests.Members;

public class PreFlightRoundTripTests
{
    [Theory, Databases]
    public async Task PreFlight_takes_one_round_trip(Provider provider)
    {
        var commands = new Recorder();
        await using var host = await StartAsync(provider, commands);
        var client = await host.AddClientAsync(memberLimit: 5);
        await using var scope = host.Scope();
        commands.Texts.Clear();

        Assert.True((await scope.Get<IPreFlighter>().PreFlightAsync("ana@example.org", client)).Ok);

        Assert.Single(commands.Texts);
    }

    private static Task<TestHost> StartAsync(Provider provider, Recorder commands) => TestHost.StartAsync(provider, new HostSetup
    {
        Settings = { ["MemberValidator:Jobs:RunInProcess"] = "false" },
        Engine = engine => engine.Services
            .ConfigureDbContext<DummyHost.SqliteDb>(options => options.AddInterceptors(commands))
            .ConfigureDbContext<DummyHost.PostgreSqlDb>(options => options.AddInterceptors(commands)),
    });

    private sealed class Recorder : DbCommandInterceptor
    {
        public List<string> Texts { get; } = [];

        public override ValueTask<DbDataReader> ReaderExecutedAsync(
            DbCommand command, CommandExecutedEventData eventData, DbDataReader result, CancellationToken cancellationToken = default)
        {
            Texts.Add(command.CommandText);
            return new(result);
        }
    }
}
