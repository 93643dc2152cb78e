using FluentValidation;
using MemberValidator.Engine.Tests.Validation;
using Globals = (
    FluentValidation.CascadeMode OfClass,
    FluentValidation.CascadeMode OfRule,
    System.Func<System.Type, System.Reflection.MemberInfo, System.Linq.Expressions.LambdaExpression, string> NameResolver);

namespace MemberValidator.Engine.Tests.Web.Pitfalls;

[Collection(typeof(GlobalOptionTests))]
public class FluentValidationGlobalsTests
{
    [Fact]
    public async Task Host_with_global_options_of_its_own_keeps_them_and_gets_the_same_verdicts()
    {
        var global = ValidatorOptions.Global;
        var before = Read();
        Write((CascadeMode.Stop, CascadeMode.Stop, (_, _, _) => "other"));
        var hosts = Read();
        try
        {
            await using var host = await SmallHost.StartAsync(SmallHost.AdmitAnyone);
            using var pages = host.Caller();

            var refused = await pages.SubmitAsync("clients/1/members/new", ("email", ""));

            Assert.Equal(["mv-email-error", "mv-permission-error"], refused.All("class=\"mv-error\" id=\"([^\"]+)"));
            Assert.Equal(hosts, Read());
        }
        finally
        {
            Write(before);
        }

        Globals Read() => (global.DefaultClassLevelCascadeMode, global.DefaultRuleLevelCascadeMode, global.PropertyNameResolver);

        void Write(Globals values) =>
            (global.DefaultClassLevelCascadeMode, global.DefaultRuleLevelCascadeMode, global.PropertyNameResolver) = values;
    }
}
