namespace MemberValidator.Composition;

/// <summary>Throws, before the host starts anything else, for a mistake in how the engine was set up. Opens no connection.</summary>
internal interface IStartUpCheck
{
    Task CheckAsync(IServiceProvider scope);
}
