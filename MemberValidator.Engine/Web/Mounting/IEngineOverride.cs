namespace MemberValidator;

/// <summary>
/// Changes to the engine that are calls on its builder, such as a message, a layout or an import column, kept in a class
/// that <c>AddOverrides</c> finds. It needs a constructor with no arguments.
/// </summary>
public interface IEngineOverride
{
    void Apply(MemberValidatorBuilder engine);
}
