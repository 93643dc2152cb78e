using FluentValidation;
using MemberValidator.Validation;

namespace MemberValidator.Engine.Tests.Validation;

public class CustomRuleTests
{
    [Fact]
    public void Validate_syncAndAsyncMethods_runInTheOrderWritten() => Assert.Equal(":a Name:b :c :d", Rules.Check(new Writer(), rules =>
    {
        rules.Validate("a", (_, context) => context.Errors.AddToBase("a"));
        rules.Validate("b", w => w.Name, async (_, context) =>
        {
            await Task.Yield();
            context.Fail("b");
        });
        rules.Validate("skipped", (_, _) => Task.FromException(new InvalidOperationException())).If(_ => false);
        rules.Validate("c", (_, context) => context.Fail("c"));
        rules.Validate("d", (_, context) => context.CheckAsync(null, 1, one => one.Must(value => value > 1, "d")));
    }).Codes());

    [Fact]
    public void ValidatesWith_oneValidator_servesSeveralModels()
    {
        var shared = new NotNamed("x");
        var tester = new RuleTester(
            Rules.For<Writer>(r => r.ValidatesWith(shared)), Rules.For<Imprint>(r => r.ValidatesWith<NotNamed>("y")));

        Assert.Equal("NotNamed", Assert.Single(tester.Validate(new Writer { Name = "x" })).Rule);
        Assert.Equal("Name:exclusion", tester.Validate(new Imprint { Name = "y" }).Codes());
        Assert.Empty(tester.Validate(new Imprint { Name = "x" }));
    }

    [Fact]
    public async Task With_validatorClass_takesEachScopesOwnServices()
    {
        await using var app = Rules.App(builder => builder
            .AddRules<Writer>(rules => rules.Validates(w => w.Name).With<FirstInScope>("seen"))
            .Services.AddScoped<HashSet<string>>(_ => []));
        var (first, second, writer) = (app.Validator(), app.Validator(), new Writer { Name = "a" });

        Assert.Empty(await first.ValidateAsync(writer));
        Assert.Equal("Name:seen", (await first.ValidateAsync(writer)).Codes());
        Assert.Empty(await second.ValidateAsync(writer));
    }

    [Fact]
    public void ValidatesWith_classOfAnotherKind_throwsAsTheRulesAreRead() => Assert.Contains(
        "IRule<Writer>",
        Assert.Throws<ArgumentException>(() => new RuleTester(Rules.For<Writer>(r => r.ValidatesWith<Imprint>()))).Message);

    [Fact]
    public void Check_builtInRulesInsideACustomOne_takeItsOptions()
    {
        var error = Assert.Single(Rules.Check(new Writer { Name = "abc", Age = 2 }, rules => rules
            .Validate("fits", (w, context) => context.Check("Name", w.Name, name => name.Presence().Length(maximum: w.Age)))
            .WithMessage("is over %{count}")));

        Assert.Equal(("fits", "too_long", "Name is over 2"), (error.Rule, error.Code, error.FullMessage));
    }

    [Fact]
    public void Check_asyncRule_namesTheCure() => Assert.Contains("CheckAsync", Assert.Throws<InvalidOperationException>(() =>
        Rules.Check(new Writer(), r => r.Validate("a", (w, context) => context.Check("Mentor", w, v => v.Associated())))).Message);

    [Fact]
    public void Fluent_chainsAndValidators_keepTheirCodesAndWords()
    {
        var errors = Rules.Check(new Writer { Url = "1", Mentor = new() }, rules =>
        {
            rules.Fluent("card", w => w.Url, url => url.CreditCard().MustAsync((_, _) => Task.FromResult(false)).WithErrorCode("declined"));
            rules.ValidatesWith(new NamedValidator());
            rules.Validates(w => w.Mentor).With<NamedValidator>();
        });

        Assert.Equal("Url:credit_card Url:declined Name:not_empty Mentor.Name:not_empty", errors.Codes());
        Assert.Equal("Give a name.", errors[2].FullMessage);
    }

    [Fact]
    public async Task ValidateAsync_request_reachesTheRule()
    {
        using var cancellation = new CancellationTokenSource();
        await using var app = Rules.App(builder => builder.AddRules<Writer>(rules => rules.Validate("stop", async (_, context) =>
        {
            await ((CancellationTokenSource)context.State).CancelAsync();
            context.CancellationToken.ThrowIfCancellationRequested();
        })));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await app.Validator().ValidateAsync(new Writer(), new() { State = cancellation }, cancellation.Token));
    }

    private sealed class NotNamed(string name) : IRule<INamed>
    {
        public void Validate(INamed value, RuleContext context) => context.Check("Name", value.Name, v => v.Exclusion([name]));
    }

    private sealed class FirstInScope(HashSet<string> seen, string code) : IAsyncRule<string>
    {
        public async Task ValidateAsync(string value, RuleContext context)
        {
            await Task.Yield();
            if (!seen.Add(value)) context.Fail(code);
        }
    }

    private sealed class NamedValidator : AbstractValidator<INamed>
    {
        public NamedValidator() => RuleFor(named => named.Name).NotEmpty().WithMessage("Give a name.");
    }
}
