using MemberValidator.Sending;

namespace MemberValidator.Benchmarks;

internal static class RecipientSpeed
{
    private const int Members = 500_000;
    private const int Runs = 5;

    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Stream {Members:N0} recipients with their links, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        await database.FillAsync(Members);
        await using var app = InProcessEngine.Build(database);
        app.Configuration["MemberValidator:PublicUrl"] = "https://news.example.org";

        // The first run warms up, and stops now and then to see how much memory is in use.
        List<long> heaps = [];
        await StreamAsync(app.Services, () => heaps.Add(GC.GetTotalMemory(forceFullCollection: true)));
        List<double> rates = [];
        while (rates.Count < Runs)
            rates.Add(Members / await Report.SecondsAsync(() => StreamAsync(app.Services, () => { })));

        Report.Rate("Engine: unsubscribe link, referral link and reference for each", rates);
        Report.AtLeast("Members a second", Report.Median(rates), 100_000);
        Report.Under("Growth of the heap during a run, MB", (heaps.Max() - heaps[0]) / 1e6, 5);
    }

    private static async Task StreamAsync(IServiceProvider services, Action atEachTenth)
    {
        await using var scope = services.CreateAsyncScope();
        var count = 0;
        await foreach (var _ in scope.ServiceProvider.GetRequiredService<IRecipients>().StreamAsync(BenchDatabase.ClientId))
        {
            if (++count % (Members / 10) == 0)
                atEachTenth();
        }

        if (count != Members)
            throw new InvalidOperationException($"{count} were streamed.");
    }
}
