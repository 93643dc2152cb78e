using System.Runtime.CompilerServices;
using DummyHost;

namespace MemberValidator.Engine.Tests;

/// <summary>A mail that a test host has written to its pickup directory.</summary>
public sealed record ReceivedMail(string Subject, string Text, string Html, Uri Link)
{
    public string Token => Link.Segments[^1];
}

public static class ReceivedMailExtensions
{
    private static readonly ConditionalWeakTable<TestHost, HashSet<string>> Read = [];

    /// <summary>Waits for the oldest mail to the address that the test has not read yet.</summary>
    public static async Task<ReceivedMail> NextMailAsync(this TestHost host, string to)
    {
        var read = Read.GetOrCreateValue(host);
        var written = host.App.Services.GetRequiredService<WrittenMail>();
        var mail = await Eventually.ReadAsync(
            async () => (await written.LatestAsync(1000, default)).LastOrDefault(each => each.To == to && !read.Contains(each.Id)),
            found => found is not null);
        read.Add(mail!.Id);
        return new ReceivedMail(mail.Subject, mail.Text, mail.Html, new Uri(mail.Link!));
    }
}
