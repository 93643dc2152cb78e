using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation.Samples;

public class Person : INamed
{
    public string Name { get; set; } = "Ana";

    public string Email { get; set; } = "ana@example.org";

    public string EmailConfirmation { get; set; }

    public int? Age { get; set; }

    public bool? Terms { get; set; }

    public bool PaysByCard { get; set; }

    public string CardNumber { get; set; }

    public List<string> Tags { get; set; } = [];
}

public class Guest : Person;

public sealed class BannedWords : HashSet<string>;

public sealed class PersonRules : RuleSet<Person>
{
    protected override void Define(RuleBook<Person> rules)
    {
        rules.Validates(p => p.Name).Presence().Length(maximum: 50);
        rules.Validates(p => p.Email).Email().Confirmation(p => p.EmailConfirmation).IfNoErrorYet();
        rules.Validates(p => p.Age).AllowNull().GreaterThanOrEqualTo(18).WithMessage("%{value} is under %{count}").Named("adult");
        rules.Validates(p => p.Terms).Acceptance().On("create");
        rules.ValidatesEach(p => p.Tags).Format(@"\A[a-z]+\z");
        rules.Group(card => card.Validates(p => p.CardNumber).Presence()).If(p => p.PaysByCard);
    }
}

public sealed class Polite(BannedWords banned, int mostWords) : IRule<string>
{
    public void Validate(string value, RuleContext context)
    {
        var words = value.Split(' ');
        if (words.Any(banned.Contains)) context.Fail("rude");
        context.Check(context.Property, words, list => list.Length(maximum: mostWords).WithMessage("has over %{count} words"));
    }
}
