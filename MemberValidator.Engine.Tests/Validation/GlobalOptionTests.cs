using FluentValidation;

namespace MemberValidator.Engine.Tests.Validation;

[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(GlobalOptionTests))]
public class GlobalOptionTests
{
    [Fact]
    public void Validate_hostChangedFluentValidationsGlobals_givesTheSameErrors()
    {
        var global = ValidatorOptions.Global;
        var before = (global.DefaultClassLevelCascadeMode, global.DefaultRuleLevelCascadeMode, global.PropertyNameResolver);
        (global.DefaultClassLevelCascadeMode, global.DefaultRuleLevelCascadeMode) = (CascadeMode.Stop, CascadeMode.Stop);
        global.PropertyNameResolver = (_, _, _) => "other";
        try
        {
            Assert.Equal("Name:blank Name:too_short Url:not_null Url:not_empty", Rules.Check(new Writer(), rules =>
            {
                rules.Validates(w => w.Name).Presence().Length(2);
                rules.Fluent("url", w => w.Url, url => url.NotNull().NotEmpty());
            }).Codes());
        }
        finally
        {
            (global.DefaultClassLevelCascadeMode, global.DefaultRuleLevelCascadeMode, global.PropertyNameResolver) = before;
        }
    }
}
