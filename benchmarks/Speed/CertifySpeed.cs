using MemberValidator.Members;
using Microsoft.AspNetCore.Builder;

namespace MemberValidator.Benchmarks;

internal static class CertifySpeed
{
    public static async Task RunAsync(Provider provider)
    {
        Report.Heading($"Certify one member at a time, {provider}");
        await using var database = await BenchDatabase.CreateAsync(provider);
        await using var app = InProcessEngine.Build(database);

        var rates = await Rounds.RunAsync(
            database,
            ("Engine: member, address and consent, in a new scope each", () => RateAsync(app)),
            ("Rails: member only", () => RailsPeer.RateAsync(database)),
            ("EF Core with FluentValidation: member only, one context", () => EfPerRowPeer.RateAsync(database)));

        Report.AtLeast("Engine / Rails", rates[0] / rates[1], 2);
    }

    private static async Task<double> RateAsync(WebApplication app)
    {
        var people = Workload.People(RailsPeer.Rows).ToList();
        var added = 0;
        var seconds = await Report.SecondsAsync(async () =>
        {
            foreach (var person in people)
            {
                var input = new MemberParams { ClientId = BenchDatabase.ClientId };
                (input.Email, input.FirstName, input.LastName) = person;
                added += (await app.InScopeAsync((ICertifier certifier) => certifier.CertifyAsync(input))).Succeeded ? 1 : 0;
            }
        });
        return added == Workload.AcceptedOf(people.Count)
            ? people.Count / seconds
            : throw new InvalidOperationException($"{added} were added.");
    }
}
