using MemberValidator;

namespace OverridesSample.Overrides;

/// <summary>A view needs no call: Areas/MemberValidator/Views has one at the path of the engine's, which it replaces.</summary>
public sealed class Appearance : IEngineOverride
{
    public void Apply(MemberValidatorBuilder engine) => engine
        .AddMessage("errors.Member.Email.taken", "already reads this newsletter", culture: "en")
        .UseLayout("_Gazette");
}
