package dev.ambit.toolbar.internal.recording;

/** Tells each recording's {@link PostMortem} of the frames that its work leaves. */
final class FailureObserver implements dev.ambit.spi.Observer {
  static final EventSource SOURCE = EventSource.of(new FailureObserver());

  @Override
  public boolean wantsFrames() {
    return RecordingData.CURRENT.get() != null;
  }

  @Override
  public void frameClosing(Throwable opened) {
    RecordingData.current().ifPresent(recording -> recording.postMortem().frameClosing(opened));
  }

  @Override
  public void frameFailing(Throwable failure) {
    RecordingData.current()
        .filter(recording -> recording.end().isEmpty())
        .ifPresent(recording -> recording.postMortem().frameFailing(failure));
  }
}
