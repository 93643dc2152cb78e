using DummyHost;
using Microsoft.AspNetCore.Builder;

namespace MemberValidator.Benchmarks;

/// <summary>Whether one plain SaveChanges takes time in proportion to its records.</summary>
internal static class SaveScaling
{
    private const int Few = 2_000;
    private const int Many = 20_000;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"One SaveChanges of {Many:N0} records against {Few:N0}, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var app = InProcessEngine.Build(database);

        await CompareAsync("Reservations, with a uniqueness rule", (client, number) =>
            new Exclusivity { Client = client, Value = $"p{number}@reserved.example" });
        await CompareAsync("Members of a tracked client", (client, number) =>
            new Member { Client = client, Email = $"p{number}@example.org" });

        async Task CompareAsync(string what, Func<Client, int, object> recordOf)
        {
            var rates = await Rounds.RunAsync(
                database,
                ($"{what}, {Few:N0}", () => RateAsync(app, Few, recordOf)),
                ($"{what}, {Many:N0}", () => RateAsync(app, Many, recordOf)));
            Report.Under($"{what}: time, many / few", Many / rates[1] / (Few / rates[0]), 12);
        }
    }

    private static Task<double> RateAsync(WebApplication app, int count, Func<Client, int, object> recordOf) =>
        app.InScopeAsync(async (AppDb db) =>
        {
            await db.Set<Exclusivity>().ExecuteDeleteAsync();
            var client = await db.Set<Client>().SingleAsync(each => each.Id == BenchDatabase.ClientId);
            db.AddRange(Enumerable.Range(0, count).Select(number => recordOf(client, number)));

            var saved = 0;
            var seconds = await Report.SecondsAsync(async () => saved = await db.SaveChangesAsync());
            return saved == count ? count / seconds : throw new InvalidOperationException($"{saved} of {count} were saved.");
        });
}
