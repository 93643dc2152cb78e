using DummyHost;
using FluentValidation;

namespace MemberValidator.Benchmarks;

/// <summary>The Rails peer's rules as a .NET app would usually write them: FluentValidation, and one SaveChanges for each row.</summary>
internal sealed class EfPerRowPeer : AbstractValidator<Member>
{
    private EfPerRowPeer(AppDb db) => RuleFor(member => member.Email).Cascade(CascadeMode.Stop)
        .NotEmpty()
        .Matches(ParserSpeed.RailsPattern())
        .Must(email => !email.StartsWith("info@", StringComparison.Ordinal))
        .MustAsync(async (member, email, token) =>
            !await db.Set<Member>().AnyAsync(each => each.ClientId == member.ClientId && each.Email == email, token))
        .MustAsync(async (member, email, token) =>
            !await db.Set<Exclusivity>().AnyAsync(each => each.ClientId != member.ClientId && each.Value == email, token))
        .MustAsync(async (email, token) => !await db.Set<SpamTrap>().AnyAsync(each => each.Value == email, token));

    public static async Task<double> RateAsync(BenchDatabase database)
    {
        await using var db = database.PlainContext();
        var (rules, people) = (new EfPerRowPeer(db), Workload.People(RailsPeer.Rows).ToList());
        return people.Count / await Report.SecondsAsync(async () =>
        {
            foreach (var person in people)
            {
                var member = new Member { ClientId = BenchDatabase.ClientId };
                (member.Email, member.FirstName, member.LastName) = person;
                if (!(await rules.ValidateAsync(member)).IsValid)
                    continue;
                db.Add(member);
                await db.SaveChangesAsync();
                db.ChangeTracker.Clear();
            }
        });
    }
}
