<node>
 <interface name="org.ks0108d.Canvas1">
  <method name="Clear">
  </method>
  <method name="SetPixel">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawLine">
   <arg name="x0" type="i" direction="in"/>
   <arg name="y0" type="i" direction="in"/>
   <arg name="x1" type="i" direction="in"/>
   <arg name="y1" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawRect">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="FillRect">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawCircle">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="radius" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="FillCircle">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="radius" type="i" direction="in"/>
   <arg name="on" type="b" direction="in"/>
  </method>
  <method name="DrawText">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="text" type="s" direction="in"/>
  </method>
  <method name="DrawBitmap">
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="rows" type="ay" direction="in"/>
  </method>
  <method name="Scroll">
   <arg name="dx" type="i" direction="in"/>
   <arg name="dy" type="i" direction="in"/>
  </method>
  <method name="Print">
   <arg name="text" type="s" direction="in"/>
  </method>
  <method name="Draw">
   <arg name="commands" type="aa{sv}" direction="in"/>
  </method>
 </interface>
 <interface name="org.ks0108d.Display1">
  <method name="Sync">
  </method>
  <method name="Snapshot">
   <arg name="width" type="i" direction="out"/>
   <arg name="height" type="i" direction="out"/>
   <arg name="rows" type="ay" direction="out"/>
  </method>
  <method name="Refresh">
  </method>
  <method name="Statistics">
   <arg name="counters" type="a{st}" direction="out"/>
  </method>
  <method name="MeasureText">
   <arg name="text" type="s" direction="in"/>
   <arg name="font" type="s" direction="in"/>
   <arg name="width" type="i" direction="out"/>
   <arg name="height" type="i" direction="out"/>
  </method>
  <method name="CreateLayer">
   <arg name="name" type="s" direction="in"/>
   <arg name="x" type="i" direction="in"/>
   <arg name="y" type="i" direction="in"/>
   <arg name="width" type="i" direction="in"/>
   <arg name="height" type="i" direction="in"/>
   <arg name="z" type="i" direction="in"/>
   <arg name="layer" type="o" direction="out"/>
  </method>
  <method name="Notify">
   <arg name="text" type="s" direction="in"/>
   <arg name="seconds" type="i" direction="in"/>
  </method>
  <method name="NotifyNamed">
   <arg name="name" type="s" direction="in"/>
   <arg name="text" type="s" direction="in"/>
   <arg name="seconds" type="i" direction="in"/>
  </method>
  <method name="DismissNamed">
   <arg name="name" type="s" direction="in"/>
   <arg name="found" type="b" direction="out"/>
  </method>
  <method name="ListNotifications">
   <arg name="queue" type="a(ssii)" direction="out"/>
  </method>
  <method name="Dismiss">
  </method>
  <method name="DismissAll">
  </method>
  <method name="NextScreen">
  </method>
  <method name="PreviousScreen">
  </method>
  <method name="PressButton">
   <arg name="name" type="s" direction="in"/>
  </method>
  <property name="Width" type="i" access="read"/>
  <property name="Height" type="i" access="read"/>
  <property name="Model" type="s" access="read"/>
  <property name="Healthy" type="b" access="read"/>
  <property name="Fonts" type="as" access="read"/>
  <property name="Screens" type="as" access="read"/>
  <property name="Buttons" type="as" access="read"/>
  <property name="Notifications" type="i" access="read"/>
  <property name="Power" type="b" access="readwrite"/>
  <property name="Inverted" type="b" access="readwrite"/>
  <property name="Backlight" type="i" access="readwrite"/>
  <property name="CurrentScreen" type="s" access="readwrite"/>
  <property name="ScreensPaused" type="b" access="readwrite"/>
  <signal name="FrameChanged">
  </signal>
  <signal name="ButtonPressed">
   <arg name="button" type="s"/>
  </signal>
 </interface>
 <interface name="org.freedesktop.DBus.ObjectManager">
  <method name="GetManagedObjects">
   <arg name="objects" type="a{oa{sa{sv}}}" direction="out"/>
  </method>
  <signal name="InterfacesAdded">
   <arg name="object" type="o"/>
   <arg name="interfaces" type="a{sa{sv}}"/>
  </signal>
  <signal name="InterfacesRemoved">
   <arg name="object" type="o"/>
   <arg name="interfaces" type="as"/>
  </signal>
 </interface>
 <interface name="org.freedesktop.DBus.Properties">
  <method name="Get">
   <arg name="interface_name" type="s" direction="in"/>
   <arg name="property_name" type="s" direction="in"/>
   <arg name="value" type="v" direction="out"/>
  </method>
  <method name="GetAll">
   <arg name="interface_name" type="s" direction="in"/>
   <arg name="properties" type="a{sv}" direction="out"/>
  </method>
  <method name="Set">
   <arg name="interface_name" type="s" direction="in"/>
   <arg name="property_name" type="s" direction="in"/>
   <arg name="value" type="v" direction="in"/>
  </method>
  <signal name="PropertiesChanged">
   <arg name="interface_name" type="s"/>
   <arg name="changed_properties" type="a{sv}"/>
   <arg name="invalidated_properties" type="as"/>
  </signal>
 </interface>
 <interface name="org.freedesktop.DBus.Introspectable">
  <method name="Introspect">
   <arg name="xml" type="s" direction="out"/>
  </method>
 </interface>
 <interface name="org.freedesktop.DBus.Peer">
  <method name="Ping">
  </method>
  <method name="GetMachineId">
   <arg name="machine_uuid" type="s" direction="out"/>
  </method>
 </interface>
 <node name="layer"/>
</node>

