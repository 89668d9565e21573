package dev.ambit.trial.libraries;

/** The hand-offs in libraries that have rules, and that only their newest version is tried with. */
public final class RulesTrial {
  private RulesTrial() {}

  public static void main(String[] arguments) {
    Trial.run(
        HttpClientRows::tryIn,
        RemoteRows::tryIn,
        ActorRows::tryIn,
        FrameworkRows::tryIn,
        PoolRows::tryIn);
  }
}
