using MemberValidator.OptIn;

namespace Microsoft.Extensions.DependencyInjection;

public static class MailBuilderExtensions
{
    /// <summary>Has a class word the mail of the Signup or the Referral channel. One is made for each scope.</summary>
    public static MemberValidatorBuilder UseMailTemplate<TTemplate>(this MemberValidatorBuilder builder, MemberChannel channel)
        where TTemplate : class, IMailTemplate
    {
        builder.Services.AddKeyedScoped<IMailTemplate, TTemplate>(Mailing(channel));
        return builder;
    }

    /// <summary>Has a function word the mail of the Signup or the Referral channel.</summary>
    public static MemberValidatorBuilder UseMailTemplate(
        this MemberValidatorBuilder builder, MemberChannel channel, Func<OptInMail, MailContent> render)
    {
        ArgumentNullException.ThrowIfNull(render);
        builder.Services.AddKeyedSingleton<IMailTemplate>(Mailing(channel), new FunctionTemplate(render));
        return builder;
    }

    private static MemberChannel Mailing(MemberChannel channel) => channel is MemberChannel.Signup or MemberChannel.Referral
        ? channel
        : throw new ArgumentException($"The {channel} channel sends no mail. Name Signup or Referral.", nameof(channel));

    private sealed class FunctionTemplate(Func<OptInMail, MailContent> render) : IMailTemplate
    {
        public Task<MailContent> RenderAsync(OptInMail mail, CancellationToken cancellationToken) => Task.FromResult(render(mail));
    }
}
