using System.Globalization;
using System.Resources;
using Microsoft.Extensions.Localization;
using Microsoft.Extensions.Logging.Abstractions;

namespace MemberValidator.Validation;

internal static class MessageRegistration
{
    /// <summary>Adds the engine's .resx whose name is the marker's full name.</summary>
    public static IServiceCollection AddMessages<TMarker>(this IServiceCollection services) => services.AddSingleton(Source<TMarker>());

    public static MessageSource Source<TMarker>()
    {
        // Built by hand, since the app's localizer factory would look under the host's ResourcesPath.
        var marker = typeof(TMarker);
        var localizer = new ResourceManagerStringLocalizer(
            new ResourceManager(marker), marker.Assembly, marker.FullName!, new ResourceNamesCache(), NullLogger.Instance);
        return MessageSource.From(localizer, isHosts: false);
    }

    /// <summary>Whether the current UI culture is this one or a regional form of it. An app with no culture speaks English.</summary>
    public static bool IsCurrent(this CultureInfo wanted)
    {
        var culture = CultureInfo.CurrentUICulture;
        if (culture.Name.Length == 0) return wanted.Name is "en" or "";
        while (culture.Name.Length > 0 && culture.Name != wanted.Name) culture = culture.Parent;
        return culture.Name == wanted.Name;
    }
}
