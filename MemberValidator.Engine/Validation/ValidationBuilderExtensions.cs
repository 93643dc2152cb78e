using System.Globalization;
using MemberValidator.Validation;
using Microsoft.Extensions.Localization;

namespace Microsoft.Extensions.DependencyInjection;

public static class ValidationBuilderExtensions
{
    /// <summary>Adds, removes or replaces rules of a model, of its subclasses, or of every model with an interface.</summary>
    public static MemberValidatorBuilder AddRules<T>(this MemberValidatorBuilder builder, Action<RuleBook<T>> define)
        where T : class
    {
        builder.Services.AddSingleton<IRuleSet>(new InlineRuleSet<T>(define));
        return builder;
    }

    /// <summary>Adds callbacks that need no services. For those that do, derive from <see cref="Callbacks{T}"/>.</summary>
    public static MemberValidatorBuilder AddCallbacks<T>(this MemberValidatorBuilder builder, Action<CallbackBook<T>> define)
        where T : class
    {
        builder.Services.AddSingleton<Observer>(new InlineCallbacks<T>(define));
        return builder;
    }

    /// <summary>Runs for each record that a query reads, before EF tracks it. So what it sets does not count as a change.</summary>
    public static MemberValidatorBuilder AfterFind<T>(this MemberValidatorBuilder builder, Action<T> callback)
        where T : class
    {
        builder.Services.AddSingleton(new LoadCallback(typeof(T), OnlyWhenFound: true, record => callback((T)record)));
        return builder;
    }

    /// <summary>Runs for each record that a query reads or that the engine makes. Your own <c>new</c> runs only the constructor.</summary>
    public static MemberValidatorBuilder AfterInitialize<T>(this MemberValidatorBuilder builder, Action<T> callback)
        where T : class
    {
        builder.Services.AddSingleton(new LoadCallback(typeof(T), OnlyWhenFound: false, record => callback((T)record)));
        return builder;
    }

    /// <summary>Looks texts up first in the host's <c>IStringLocalizer&lt;TResource&gt;</c>, which is usually a .resx file.</summary>
    public static MemberValidatorBuilder AddMessages<TResource>(this MemberValidatorBuilder builder)
    {
        builder.Services.AddLocalization().AddSingleton(provider =>
            MessageSource.From(provider.GetRequiredService<IStringLocalizerFactory>().Create(typeof(TResource)), isHosts: true));
        return builder;
    }

    /// <summary>Sets one text, for one language or for all. Of two calls that both apply, the later wins.</summary>
    public static MemberValidatorBuilder AddMessage(this MemberValidatorBuilder builder, string key, string text, string? culture = null)
    {
        var language = CultureInfo.GetCultureInfo(culture ?? "");
        builder.Services.AddSingleton(new MessageSource(wanted => wanted == key && language.IsCurrent() ? text : null, IsHosts: true));
        return builder;
    }
}
