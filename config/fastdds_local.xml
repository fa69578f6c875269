<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS's profile for simulated runs: do not answer a robot that calls from another host. -->
<profiles xmlns="http://www.eprosima.com">
  <participant profile_name="trust_observer_local" is_default_profile="true">
    <rtps>
      <builtin>
        <discovery_config>
          <ignoreParticipantFlags>FILTER_DIFFERENT_HOST</ignoreParticipantFlags>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
</profiles>
