namespace MemberValidator.Benchmarks;

/// <summary>How long confirmation mail waits during a burst of signups.</summary>
internal static class MailSpeed
{
    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Confirmation mail in a burst of {SignupSpeed.Requests:N0} signups, {provider}");
        using var relay = new ScriptedRelay();
        await MeasureAsync(provider, "SMTP on loopback", relay.Settings, _ => relay.Accepted.Count);
        await MeasureAsync(provider, "Files", [], database => Directory.GetFiles($"{database.Folder}/mail", "*.eml").Length);
    }

    private static async Task MeasureAsync(Provider provider, string transport, string[] settings, Func<BenchDatabase, int> countDelivered)
    {
        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var host = await SignupSpeed.StartHostAsync(database, settings);
        await SignupSpeed.BurstAsync(host, "signups");
        await SignupSpeed.WaitForMailAsync(database);

        await using var db = database.PlainContext();
        var mails = await db.Set<OutgoingMail>().AsNoTracking().ToListAsync();
        var waits = mails.ConvertAll(mail => (mail.SentAt - mail.CreatedAt)?.TotalSeconds ?? double.PositiveInfinity);
        Report.Check($"{transport}: each signup's mail is delivered once", countDelivered(database) == SignupSpeed.Requests);
        Report.Figure($"{transport}: median and longest wait", $"{Report.Median(waits),9:N2} and {waits.Max():N2} s");
        Report.Under($"{transport}: seconds within which 95% are sent", Report.Percentile(waits, 0.95), 5);
    }
}
