using MemberValidator.Web;

namespace Microsoft.Extensions.DependencyInjection;

public static class PageBuilderExtensions
{
    /// <summary>Shows the engine's pages inside a layout of the host's, named as a view would name it.</summary>
    public static MemberValidatorBuilder UseLayout(this MemberValidatorBuilder builder, string layout)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(layout);
        builder.Services.Configure<PageOptions>(options => options.Layout = layout);
        return builder;
    }

    /// <summary>Makes <c>MapMemberValidator()</c> mount the JSON API alone.</summary>
    public static MemberValidatorBuilder WithoutPages(this MemberValidatorBuilder builder)
    {
        builder.Services.Configure<PageOptions>(options => options.Enabled = false);
        return builder;
    }
}
