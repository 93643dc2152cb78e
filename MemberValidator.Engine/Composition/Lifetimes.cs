namespace MemberValidator.Composition;

/// <summary>The engine's scan registers the class once per scope, as itself and as its engine interfaces.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ScopedAttribute : Attribute;

/// <summary>The engine's scan registers the class once per app, as itself and as its engine interfaces.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SingletonAttribute : Attribute;
