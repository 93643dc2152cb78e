namespace MemberValidator.Feedback;

internal sealed class FeedbackModule : IEngineModule
{
    public void Register(IServiceCollection services) => services.AddSettings<FeedbackOptions>("Feedback").Validate(
        options => options.SoftBounceDays is >= 0 and <= 365, "MemberValidator:Feedback:SoftBounceDays must be from 0 to 365.");
}
